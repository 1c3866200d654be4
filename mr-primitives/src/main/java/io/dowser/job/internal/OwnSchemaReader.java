package io.dowser.job.internal;

import io.dowser.internal.Messages;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaCompatibility.SchemaCompatibilityType;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificRecord;
import org.apache.hadoop.fs.Path;

/**
 * Reads records with the schemas of their generated classes. Left alone, Avro takes a file's schema
 * on trust: it fills the fields of a union's records by position, and loads any class named there.
 */
final class OwnSchemaReader extends SpecificDatumReader<SpecificRecord> {
  private final Path file;

  OwnSchemaReader(SpecificData model, Path file) {
    super(model);
    this.file = file;
  }

  @Override
  public void setSchema(Schema stored) {
    List<Schema> records = stored.isUnion() ? stored.getTypes() : List.of(stored);
    List<Schema> own = records.stream().map(this::ownSchema).toList();
    setExpected(stored.isUnion() ? Schema.createUnion(own) : own.get(0));
    super.setSchema(stored);
  }

  private Schema ownSchema(Schema stored) {
    String name = Messages.cell(stored.getFullName());
    Class<?> type =
        stored.getType() == Schema.Type.RECORD
            ? generatedClass(SpecificData.getClassName(stored))
            : Object.class;
    if (!SpecificRecord.class.isAssignableFrom(type)) {
      throw damaged("it holds another program's records, " + name);
    }
    Schema own = getSpecificData().getSchema(type);
    if (!own.equals(stored)
        && SchemaCompatibility.checkReaderWriterCompatibility(own, stored).getType()
            != SchemaCompatibilityType.COMPATIBLE) {
      throw damaged("its records " + name + " have other fields than Dowser's");
    }
    return own;
  }

  /** Returns Object if there is none. A user's own records may be outside the job jar. */
  private Class<?> generatedClass(String name) {
    try {
      return Class.forName(name, false, getSpecificData().getClassLoader());
    } catch (ClassNotFoundException outsideTheJar) {
      try {
        return Class.forName(name, false, Thread.currentThread().getContextClassLoader());
      } catch (ClassNotFoundException nowhere) {
        return Object.class;
      }
    }
  }

  private UncheckedIOException damaged(String reason) {
    return new UncheckedIOException(new DamagedFileException(file, reason));
  }
}
