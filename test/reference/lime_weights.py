"""The lime package on the function that test/shap-ts/lime.test.ts explains."""
import json
import sys

import numpy as np
from lime.lime_tabular import LimeTabularExplainer

job = json.load(sys.stdin)


def predict(x):
    return 8 * x[:, 0] - 5 * x[:, 1] + 3 * x[:, 0] * x[:, 2] + np.where(x[:, 3] == 264, 10, 0)


background = np.array(job["columns"]).T
explainer = LimeTabularExplainer(background, mode="regression", categorical_features=[3], random_state=0)
answers = []
for row in job["rows"]:
    explanation = explainer.explain_instance(np.array(row), predict, num_features=len(row))
    weights = dict(explanation.local_exp[1])
    answers.append({"weights": [weights[at] for at in range(len(row))], "r2": explanation.score})
json.dump(answers, sys.stdout)
