/** A taxi zone. Names are the file's own text. */
export interface Zone {
  id: number;
  borough: string;
  name: string;
}

/** A closed ring of longitudes and latitudes. */
export type Ring = [number, number][];

/** The land of a zone. Several shapes may share an ID. */
export interface ZoneShape {
  id: number;
  /** Each polygon is its outer ring, then its holes. */
  polygons: Ring[][];
}

/** What is known of the zones. Either list may be empty. */
export interface ZoneAtlas {
  zones: Zone[];
  shapes: ZoneShape[];
}
