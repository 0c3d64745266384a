import { MISSING_LEVEL, type LinearModel, type Term } from '../../../ml/linear/linear-model.js';
import { checkRegularisation, type Regularisation } from '../../../ml/linear/settings.js';
import { sqlNumber } from '../../dialect.js';
import { sqlRelation, type Relation } from '../protocol.js';
import { assembled, transformed, withColumns, type Column, type Fitted, type MlClient } from './client.js';
import { placeSql, type Survey } from './examples.js';

/** The solver works on the sums of products, so an iteration never reads the rows. */
const ITERATIONS = 1000;

/** An elastic net on the design of taxilab's own: a column for each level, and one for each number's absence. */
export async function fitLinear(
  client: MlClient,
  survey: Survey,
  { lambda, alpha }: Regularisation,
): Promise<Fitted<LinearModel>> {
  checkRegularisation({ lambda, alpha });
  const columns = survey.features.flatMap(columnsOf);
  const encode = await encoderOf(client, survey.from, columns);
  const settings = { regParam: lambda, elasticNetParam: alpha, maxIter: ITERATIONS, tol: 1e-9 };
  const fitted = await client.fit('regression.LinearRegression', settings, encode(survey.from));
  const weights = await client.vector(fitted, 'coefficients');
  const terms = survey.features.map((feature, at) => {
    const width = columnsOf(feature, at).reduce((sum, { levels = 1 }) => sum + levels, 0);
    return termOf(feature, weights.splice(0, width), survey.rows);
  });
  const base = terms.reduce((sum, term) => sum + meanOf(term), await client.number(fitted, 'intercept'));
  return { model: { link: 'identity', base, terms }, predictions: (from) => transformed(encode(from), fitted) };
}

function columnsOf(feature: Survey['features'][number], at: number): Column[] {
  const { sql } = feature;
  if (feature.kind === 'category') {
    const codes = feature.levels.map(({ code }) => code);
    return [{ name: `_${at}`, sql: placeSql(sql, codes), levels: Math.max(2, codes.length + 1) }];
  }
  return [
    { name: `_${at}`, sql: `coalesce(CAST(${sql} AS DOUBLE), ${sqlNumber(feature.mean)})` },
    ...(feature.missing > 0 ? [{ name: `_${at}_missing`, sql: `CAST((${sql}) IS NULL AS DOUBLE)` }] : []),
  ];
}

async function encoderOf(client: MlClient, training: string, columns: Column[]): Promise<(from: string) => Relation> {
  const coded = (from: string) => withColumns(sqlRelation(`SELECT * FROM ${from}`), columns);
  const spread = ({ name, levels }: Column) => (levels ? `${name}_levels` : name);
  const categories = columns.filter(({ levels }) => levels);
  const settings = {
    inputCols: categories.map(({ name }) => name),
    outputCols: categories.map(spread),
    dropLast: false,
  };
  const oneHot = categories.length > 0 && (await client.fit('feature.OneHotEncoder', settings, coded(training)));
  return (from) => assembled(oneHot ? transformed(coded(from), oneHot) : coded(from), columns.map(spread));
}

function termOf(feature: Survey['features'][number], weights: number[], rows: number): Term {
  const { name, missing } = feature;
  if (feature.kind === 'numeric') {
    const [slope, missingWeight = 0] = weights;
    const missingShare = missing / rows;
    const scale = Math.sqrt(feature.variance * (1 - missingShare));
    return { kind: 'numeric', name, mean: feature.mean, scale, slope, missingWeight, missingShare };
  }
  const known = feature.levels.map((level, place) => ({ ...level, weight: weights[place] }));
  const levels =
    missing > 0 ? [{ code: MISSING_LEVEL, rows: missing, weight: weights[known.length] }, ...known] : known;
  return {
    kind: 'category',
    name,
    levels: levels.map(({ code }) => code),
    weights: levels.map(({ weight }) => weight),
    shares: levels.map((level) => level.rows / rows),
    meanWeight: levels.reduce((sum, level) => sum + (level.weight * level.rows) / rows, 0),
  };
}

/** What a term's columns add to MLlib's intercept on average. taxilab's terms are centred, and its base holds this. */
function meanOf(term: Term): number {
  return term.kind === 'category' ? term.meanWeight : term.slope * term.mean + term.missingWeight * term.missingShare;
}
