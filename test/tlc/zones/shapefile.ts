/** A shapefile of one zone, by ESRI's specification: a square mile whose first corner is the false origin of EPSG:2263. */
export function shapefileParts(): Record<string, Uint8Array> {
  const [x, mile] = [984_250, 5280];
  const ring = [x, 0, x, mile, x + mile, mile, x + mile, 0, x, 0];
  const shp = Buffer.alloc(156 + ring.length * 8);
  shp.writeInt32BE(9994, 0);
  shp.writeInt32BE(shp.length / 2, 24);
  shp.writeInt32LE(1000, 28);
  shp.writeInt32LE(5, 32);
  shp.writeInt32BE(1, 100);
  shp.writeInt32BE((shp.length - 108) / 2, 104);
  shp.writeInt32LE(5, 108);
  shp.writeInt32LE(1, 144);
  shp.writeInt32LE(ring.length / 2, 148);
  ring.forEach((value, at) => shp.writeDoubleLE(value, 156 + at * 8));

  const record = { LocationID: '7', borough: 'Queens', zone: 'Oak Row' };
  const width = 12;
  const header = Buffer.alloc(32 * 4 + 1);
  header.writeUInt8(3, 0);
  header.writeUInt32LE(1, 4);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(1 + 3 * width, 10);
  Object.keys(record).forEach((name, at) => {
    header.write(`${name.padEnd(11, '\0')}C`, 32 * (at + 1));
    header.writeUInt8(width, 32 * (at + 1) + 16);
  });
  header.writeUInt8(13, header.length - 1);
  const cells = Object.values(record).map((value) => value.padEnd(width));
  return { 'taxi_zones.shp': shp, 'taxi_zones.dbf': Buffer.concat([header, Buffer.from(` ${cells.join('')}`)]) };
}
