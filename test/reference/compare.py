"""Differences in differences on log trips as statsmodels gives them, and Student's t as SciPy does."""
import json
import sys

import numpy as np
import pandas as pd
import statsmodels.formula.api as smf
from scipy import stats

given = json.load(sys.stdin)
days = pd.read_csv(given["file"], parse_dates=["trip_date"])
days["since"] = (days.trip_date - pd.Timestamp(given["at"])).dt.days
days["both"] = (days.treated & (days.since >= 0)).astype(int)
# The first 52 weeks, with a level for each group on each day and the day 52 weeks before it.
paired = days[days.since.between(-364, 363)].assign(pair=lambda rows: rows.since % 364)
paired["change"] = np.log(paired.trips) * np.where(paired.since >= 0, 1, -1)
changes = paired.groupby(["pair", "treated"], as_index=False).change.sum()

print(json.dumps({
    "plain": np.expm1(smf.ols("np.log(trips) ~ treated + (since >= 0) + both", days).fit().params["both"]),
    "seasonal": np.expm1(smf.ols("change ~ treated", changes).fit().params.iloc[1]),
    "tails": [stats.t.sf(t, freedom) for t, freedom in given["tails"]],
}))
