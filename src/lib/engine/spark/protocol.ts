// The messages of connect.proto that leave or reach the client, as plain objects.

export type Relation =
  | { sql: { text: string } }
  | { read: { files: { format: string; options: Record<string, string>; paths: string[] } } }
  | { project: { input: Relation; columns: Expression[] } }
  | { local: { arrow: Uint8Array } }
  | { ml: { transform: { input: Relation } & ({ model: Reference } | { transformer: Operator; params: Params }) } };

export type Expression = { sql: { text: string } } | { alias: { of: Expression; name: [string]; metadata?: string } };

export type Command =
  | { write: Destination & { input: Relation; mode: 'OVERWRITE'; options: Record<string, string> } }
  | { view: { input: Relation; name: string; replace: boolean } }
  | { ml: MlCommand };

export interface Destination {
  format: 'parquet' | 'text';
  path: string;
  partitionBy?: string[];
}

export type MlCommand =
  | { fit: { estimator: Operator; params: Params; input: Relation } }
  | { fetch: { model: Reference; methods: { name: string }[] } }
  | { save: { model: Reference; path: string } };

export type Plan = { relation: Relation } | { command: Command };

export interface Response {
  id?: string;
  /** The server's own name for the session, which changes if it has had to make the session anew. */
  serverSession?: string;
  /** A whole Arrow stream, schema included. */
  batch?: { arrow: Uint8Array };
  /** Present on an operation's last response. */
  complete?: object;
  ml?: { value?: Literal; fitted?: { model: Reference } };
}

/** One of MLlib's classes. */
export interface Operator {
  name: string;
  uid: string;
  kind: 'ESTIMATOR' | 'TRANSFORMER';
}

/** A model that the server holds for the session. */
export interface Reference {
  id: string;
}

export interface Params {
  values: Record<string, Literal>;
}

/** Exactly one field is present. */
export interface Literal {
  flag?: boolean;
  whole?: number;
  real?: number;
  text?: string;
  list?: { type: { text: object }; items: Literal[] };
  struct?: { fields: Literal[] };
  packed?: Partial<Record<'wholes' | 'doubles', { values?: number[] }>>;
}

export function sqlRelation(text: string): Relation {
  return { sql: { text } };
}
