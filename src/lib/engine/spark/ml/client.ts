import { randomUUID } from 'node:crypto';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { inside } from '../../../core/location.js';
import type { Expression, Literal, MlCommand, Operator, Params, Reference, Relation, Response } from '../protocol.js';
import { hadoopUrl } from '../spark-dialect.js';
import type { SparkEngine } from '../spark.js';

/** Lends a folder that the cluster can write and read. */
export type Scratch = <Result>(use: (folder: string) => Promise<Result>) => Promise<Result>;

/** The parameters of one of MLlib's classes, by MLlib's names. */
export type Settings = Record<string, number | string | boolean | string[]>;

/** A model in taxilab's format, and the one on the server that it was read from. */
export interface Fitted<Model> {
  model: Model;
  /** The rows of a relation like the one that was learnt from, with MLlib's own `prediction`. */
  predictions: (from: string) => Relation;
}

/** MLlib's commands in one session. The server keeps the models until the session ends. */
export class MlClient {
  constructor(
    readonly engine: SparkEngine,
    private readonly scratch: Scratch,
  ) {}

  /** @param estimator A class within `org.apache.spark.ml`, such as `clustering.KMeans`. */
  async fit(estimator: string, settings: Settings, input: Relation): Promise<Reference> {
    const fit = { estimator: operator(estimator, 'ESTIMATOR'), params: paramsOf(settings), input };
    const model = (await this.send({ fit }))?.fitted?.model;
    if (!model) throw new Error(`Spark gave no model for ${estimator}.`);
    return model;
  }

  /** A model's number, such as `intercept` or `summary.numIter`. */
  async number(model: Reference, attribute: string): Promise<number> {
    const { whole, real } = await this.fetch(model, attribute);
    return whole ?? real ?? NaN;
  }

  /** A model's vector, which may travel as a sparse one. */
  async vector(model: Reference, attribute: string): Promise<number[]> {
    const [, size, places, values] = (await this.fetch(model, attribute)).struct?.fields ?? [];
    const given = values.packed?.doubles?.values ?? [];
    if (size.whole === undefined) return given;
    const dense = new Array<number>(size.whole).fill(0);
    places.packed?.wholes?.values?.forEach((place, at) => (dense[place] = given[at]));
    return dense;
  }

  /** The rows of a model's dense matrix. */
  async rows(model: Reference, attribute: string): Promise<number[][]> {
    const [, { whole: height = 0 }, { whole: width = 0 }, , , values, byRow] =
      (await this.fetch(model, attribute)).struct?.fields ?? [];
    const given = values.packed?.doubles?.values ?? [];
    return Array.from({ length: height }, (_, row) =>
      Array.from({ length: width }, (_, column) => given[byRow.flag ? row * width + column : column * height + row]),
    );
  }

  /**
   * Saves a model for the length of `read`, since only its files hold all of it. `read` is given a way to read the
   * rows of one of the model's folders, with Spark's names for their fields.
   */
  saved<Result>(model: Reference, read: (rowsOf: <Row>(part: string) => Promise<Row[]>) => Promise<Result>) {
    return this.scratch(async (folder) => {
      const path = hadoopUrl(inside(folder, 'model'));
      await this.send({ save: { model, path } });
      return read(async <Row>(part: string) => {
        const from = this.engine.dialect.parquet([`${path}/${part}`]);
        const rows = await this.engine.query<{ json: string }>(`SELECT to_json(struct(*)) AS json FROM ${from}`);
        return rows.map(({ json }) => JSON.parse(json) as Row);
      });
    });
  }

  private async fetch(model: Reference, attribute: string): Promise<Literal> {
    const methods = attribute.split('.').map((name) => ({ name }));
    const value = (await this.send({ fetch: { model, methods } }))?.value;
    if (!value) throw new Error(`Spark gave no value for ${attribute}.`);
    return value;
  }

  private async send(ml: MlCommand): Promise<Response['ml']> {
    return (await this.engine.session.run({ ml })).find((response) => response.ml)?.ml;
  }
}

/** A column to add to a relation. With `levels` it is a category, whose values are whole numbers below that. */
export interface Column {
  name: string;
  sql: string;
  levels?: number;
}

export function withColumns(input: Relation, added: readonly Column[]): Relation {
  const columns = added.map(({ name, sql, levels }): Expression => {
    const metadata = levels && JSON.stringify({ ml_attr: { type: 'nominal', num_vals: levels } });
    return { alias: { of: { sql: { text: sql } }, name: [name], ...(metadata && { metadata }) } };
  });
  return { project: { input, columns: [{ sql: { text: '*' } }, ...columns] } };
}

/** The rows with some of their columns gathered into the vector `features`. */
export function assembled(input: Relation, inputCols: string[]): Relation {
  const params = paramsOf({ inputCols, outputCol: 'features' });
  return { ml: { transform: { input, transformer: operator('feature.VectorAssembler', 'TRANSFORMER'), params } } };
}

export function transformed(input: Relation, model: Reference): Relation {
  return { ml: { transform: { input, model } } };
}

/** Columns of this process as a relation. They travel in one message, so keep them to some megabytes. */
export function localRelation(columns: Record<string, Float32Array>): Relation {
  return { local: { arrow: tableToIPC(tableFromArrays(columns), 'stream') } };
}

function operator(name: string, kind: Operator['kind']): Operator {
  return { name: `org.apache.spark.ml.${name}`, uid: `taxilab_${randomUUID()}`, kind };
}

function paramsOf(settings: Settings): Params {
  return { values: Object.fromEntries(Object.entries(settings).map(([name, value]) => [name, literalOf(value)])) };
}

/** The server widens a whole number where a parameter takes a long or a double. */
function literalOf(value: Settings[string]): Literal {
  if (typeof value === 'number') return value === (value | 0) ? { whole: value } : { real: value };
  if (typeof value === 'string') return { text: value };
  return typeof value === 'boolean' ? { flag: value } : { list: { type: { text: {} }, items: value.map(literalOf) } };
}
