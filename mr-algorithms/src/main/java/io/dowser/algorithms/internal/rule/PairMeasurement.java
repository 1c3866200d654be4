package io.dowser.algorithms.internal.rule;

/** The measurement of the kinds that forbid pairs of rows. */
public final class PairMeasurement implements Measurement {
  private final boolean countsPairs;

  public PairMeasurement() {
    this(true);
  }

  private PairMeasurement(boolean countsPairs) {
    this.countsPairs = countsPairs;
  }

  @Override
  public void start(Measures measures) {
    if (countsPairs) {
      measures.pairs();
    } else {
      measures.rowsOfPairs();
    }
  }

  @Override
  public Measurement inRows() {
    return new PairMeasurement(false);
  }

  @Override
  public boolean countsPairs() {
    return countsPairs;
  }

  @Override
  public boolean countsRowsOfPairs() {
    return !countsPairs;
  }

  @Override
  public boolean comparesRows() {
    return true;
  }
}
