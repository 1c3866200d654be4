package io.dowser.algorithms.internal.rule;

/** The measurement of the kinds that forbid pairs of rows. */
public final class PairMeasurement implements Measurement {
  @Override
  public void start(Measures measures) {
    measures.pairs();
  }

  @Override
  public boolean countsPairs() {
    return true;
  }

  @Override
  public boolean comparesRows() {
    return true;
  }
}
