// The messages of connect.proto that leave or reach the client, as plain objects.

export interface Relation {
  sql: { text: string };
}

export interface Command {
  write: { input: Relation; format: string; path: string; mode: 'NEW_ONLY' };
}

export type Plan = { relation: Relation } | { command: Command };

export interface Response {
  id?: string;
  /** A whole Arrow stream, schema included. */
  batch?: { arrow: Uint8Array };
  /** Present on an operation's last response. */
  complete?: object;
}

export function sqlRelation(text: string): Relation {
  return { sql: { text } };
}
