// The suites that share one Spark server. Test files run in processes of their own, so these are one file; it takes the
// longest, so its name puts it first.
import './engine/spark/engine.spark.js';
import './engine/spark/mllib.spark.js';
import './engine/spark/session.spark.js';
import './lake/lake.spark.js';
import './models/models.spark.js';
import './charts/charts.spark.js';
import './chapters/chapters.spark.js';
