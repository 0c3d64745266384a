// What makes Spark read the shared SQL as DuckDB does. A managed server may refuse a setting, which matters only if
// Spark then behaves otherwise.
import { Unavailable } from '../../core/errors.js';
import { SparkError } from './spark-error.js';

const SUBSTITUTE = 'spark.sql.variable.substitute';

// It fails unless both ANSI settings are on.
const QUOTES_NAME = `"a" = 'b' FROM (SELECT 'b' AS a)`;

/** `holds` follows SELECT, and is true where Spark behaves as wanted. A setting without it is only for speed. */
const WANTED: Record<string, { value: string; holds?: string }> = {
  'spark.sql.session.timeZone': {
    value: 'UTC',
    holds: "current_timezone() IN ('UTC', 'Etc/UTC', 'GMT', 'Etc/GMT', 'Z', '+00:00')",
  },
  'spark.sql.timestampType': { value: 'TIMESTAMP_NTZ', holds: "typeof(CAST(NULL AS TIMESTAMP)) = 'timestamp_ntz'" },
  'spark.sql.ansi.enabled': { value: 'true', holds: QUOTES_NAME },
  'spark.sql.ansi.doubleQuotedIdentifiers': { value: 'true', holds: QUOTES_NAME },
  // Otherwise `${env:NAME}` in a file's or a zone's name would be replaced.
  [SUBSTITUTE]: { value: 'false', holds: "startswith('${system:java.version}', '$')" },
  // Java only interprets a longer method, and the code generated for a row of bronze is one.
  'spark.sql.codegen.hugeMethodLimit': { value: '8000' },
};

export const SETTINGS = Object.fromEntries(Object.entries(WANTED).map(([name, { value }]) => [name, value]));

/**
 * Throws if the lack of a refused setting would make every result wrong. Where it would spoil only some, it gives a
 * check for each plan.
 */
export async function judgeRefusals(
  refused: readonly string[],
  query: (sql: string) => Promise<object[]>,
): Promise<((plan: object) => void) | undefined> {
  const lacking: string[] = [];
  for (const name of refused) {
    const { holds } = WANTED[name];
    if (holds === undefined) continue;
    const rows = await query(`SELECT ${holds}`).catch((error: unknown) => {
      if (error instanceof SparkError) return [];
      throw error;
    });
    if (Object.values(rows.at(0) ?? {}).at(0) !== true) lacking.push(name);
  }
  const fatal = lacking.find((name) => name !== SUBSTITUTE);
  if (fatal !== undefined) throw refusal(fatal, 'results would be wrong');
  if (lacking.length === 0) return undefined;
  return (plan) => {
    if (holdsVariable(plan)) throw refusal(SUBSTITUTE, 'it would replace the ${…} in a name or a query');
  };
}

function holdsVariable(part: unknown): boolean {
  if (typeof part === 'string') return part.includes('${');
  return (
    typeof part === 'object' && part !== null && !ArrayBuffer.isView(part) && Object.values(part).some(holdsVariable)
  );
}

function refusal(name: string, harm: string): Unavailable {
  return new Unavailable(
    `The Spark server refuses to set ${name} to ${SETTINGS[name]}, and without that ${harm}.`,
    'Have it set in the server’s own configuration, or use another server, or leave out --engine spark.',
  );
}
