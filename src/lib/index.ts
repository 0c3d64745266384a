/**
 * What the commands do, as functions. See docs/library.md. Every name here is kept in every later release.
 * @module taxilab
 */
export { InputError, LacksData } from './core/errors.js';
export type { ProgressEvent, TaskOptions } from './core/progress.js';
export type { Row, Value } from './engine/engine.js';
export type { Service } from './tlc/services.js';

export { download, type Download, type DownloadOptions } from './tlc/download/download.js';
export { writeSample, type Sample, type SampleOptions } from './lake/write-sample.js';

export type { RuleSettings } from './lake/clean/rules.js';
export { ingest } from './lake/ingest.js';
export type { Intake } from './lake/intake.js';
export type { WorkspaceOptions } from './lake/options.js';
export type { Workspace } from './lake/workspace.js';
export { openWorkspace, query, saveQuery } from './workbench.js';

export { compare, type CompareOptions, type Comparison } from './models/compare/compare.js';
export { exportLightGbm, type Exported } from './models/serving/export.js';
export { predictFile, type PredictFileOptions, type PricedFile } from './models/serving/predict-file.js';
export { predictTrip, type TripPrediction } from './models/serving/predict-trip.js';
export { loadModels, type SavedModels } from './models/serving/saved-models.js';
export type { Trip } from './models/serving/trip.js';
export type { ModelChoice, TargetName } from './models/targets.js';
export type { Trained } from './models/training/fit-target.js';
export { trainModels, type TrainOptions } from './models/training/train.js';

export { backtest, type Backtest, type BacktestOptions } from './models/forecast/backtest.js';
export { forecast, type Forecast, type ForecastOptions } from './models/forecast/forecast.js';
export { unusualDays, type UnusualOptions } from './models/forecast/unusual.js';

export { openLab, type Lab, type LabOptions } from './notebook/lab/open-lab.js';
export { registerKernel, type RegisterKernelOptions } from './notebook/lab/register-kernel.js';
export { writeReport, type ReportOptions, type ReportResult } from './notebook/write-report.js';
