-- Spark 3.5.6 with Delta Lake 3.3.2 and Iceberg 1.10.1 ran these statements to write tables.zip.
-- The catalog "ice" is Iceberg's Hadoop catalog. A NAME.rows in the archive is what Spark then
-- read from the table NAME. Iceberg's Java writers added the equality deletes, which Spark cannot write.
-- The table "stream" is the output of a streaming query of three batches, with a compact interval of 2.
create temporary view src as select cast(id as int) id, concat('n', id) name, cast(id % 2 as int) day from range(0, 600, 1, 1);

create table delta_vectors (id int, name string, day int) using delta partitioned by (day) tblproperties (delta.enableDeletionVectors = true, delta.checkpointInterval = 3);
insert into delta_vectors select * from src;
delete from delta_vectors where id % 7 = 0;
update delta_vectors set name = 'changed' where id = 5;
delete from delta_vectors where id between 400 and 420;

create table delta_renamed (id int, name string, home struct<zip: string>, tags array<int>, city string) using delta partitioned by (city) tblproperties (delta.columnMapping.mode = 'name', delta.checkpointPolicy = 'v2', delta.checkpointInterval = 2);
insert into delta_renamed values (1, 'a', named_struct('zip', '0457'), array(1), 'x/y z'), (2, 'b', null, null, null), (3, 'c', null, null, 'w');
alter table delta_renamed rename column name to old_name;
alter table delta_renamed rename column city to town;
alter table delta_renamed add column name string;
insert into delta_renamed (id, old_name, home, tags, town, name) values (4, 'd', null, null, 'w', 'e');

create table delta_ids (id int, a string, b string) using delta tblproperties (delta.columnMapping.mode = 'id');
insert into delta_ids values (1, 'a', 'b');
alter table delta_ids drop column a;
alter table delta_ids rename column b to a;

create table delta_types (id int, bin binary, d date, t timestamp, p decimal(9, 2), f boolean, s string) using delta partitioned by (d, t, p, f, s);
insert into delta_types values (1, X'6162', date '2024-02-29', timestamp '2024-02-29 10:11:12.5', 1.50, true, '007 100%');

create table ice.iceberg_positions (id int, name string, day int) using iceberg partitioned by (day) tblproperties ('write.delete.mode' = 'merge-on-read', 'write.delete.granularity' = 'partition', 'write.parquet.row-group-size-bytes' = '500');
insert into ice.iceberg_positions select * from src;
alter table ice.iceberg_positions set tblproperties ('write.format.default' = 'orc');
insert into ice.iceberg_positions select id + 1000, name, day from src where id < 60;
delete from ice.iceberg_positions where id % 5 = 0;
alter table ice.iceberg_positions set tblproperties ('write.format.default' = 'avro');
insert into ice.iceberg_positions select id + 2000, name, day from src where id < 60;
delete from ice.iceberg_positions where id % 7 = 0;
alter table ice.iceberg_positions set tblproperties ('write.format.default' = 'parquet');
delete from ice.iceberg_positions where id % 11 = 0;
alter table ice.iceberg_positions rename column name to label;
alter table ice.iceberg_positions add column name string;

create table ice.iceberg_vectors (id int, name string, day int) using iceberg partitioned by (day) tblproperties ('format-version' = '3', 'write.delete.mode' = 'merge-on-read', 'write.metadata.compression-codec' = 'gzip');
insert into ice.iceberg_vectors select * from src;
delete from ice.iceberg_vectors where id % 7 = 0;
delete from ice.iceberg_vectors where id between 400 and 420;
-- Java: adds the column "level int" with the initial default 7.

create table ice.iceberg_keys (id int, code string, price decimal(9, 2), ratio float) using iceberg;
insert into ice.iceberg_keys values (1, 'a', 1.50, 0.1), (2, '', 2, 0.5), (3, null, 3, 0.5), (4, 'd', 4.10, 0.5), (5, 'e', 5, 0.5);
-- Java: deletes code = null in Parquet, price = 4.10 in ORC and id = 5 in Avro.
insert into ice.iceberg_keys values (5, 'again', 6, 0.5);
alter table ice.iceberg_keys alter column id type bigint;
alter table ice.iceberg_keys alter column ratio type double;
alter table ice.iceberg_keys drop column code;

create table plain (id int, name string, day int) using parquet partitioned by (day);
insert into plain select * from src where id < 4;
create table ice.iceberg_imported (id int, name string, day int) using iceberg partitioned by (day);
-- Java: moves the folders of plain into the table's folder data.
call ice.system.add_files('ice.iceberg_imported', '`parquet`.`/tmp/warehouse/iceberg_imported/data`');
alter table ice.iceberg_imported rename column name to label;

create table ice.iceberg_types (id int, bin binary, d date, t timestamp, p decimal(9, 2), f boolean, s string) using iceberg partitioned by (bin, d, t, p, f, s) tblproperties ('format-version' = '1');
insert into ice.iceberg_types values (1, X'6162', date '2024-02-29', timestamp '2024-02-29 10:11:12.5', 1.50, true, '007 100%');
