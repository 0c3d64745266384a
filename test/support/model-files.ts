// Small model files of other libraries, written by hand, that have every kind of split.

/** x ≤ 2.15, missing left: then code 1 or 33 gives 10 and others 20; else 30. A second tree adds 0.5. */
export const LIGHTGBM_TEXT = `tree
version=v4
num_class=1
num_tree_per_iteration=1
max_feature_idx=1
objective=regression
feature_names=x code
feature_infos=[0:5] -1:0:1:33
tree_sizes=1 1

Tree=0
num_leaves=3
num_cat=1
split_feature=0 1
threshold=2.1500000000000004 0
decision_type=10 1
left_child=1 -1
right_child=-3 -2
leaf_value=10 20 30
leaf_count=1 2 3
cat_boundaries=0 2
cat_threshold=2 2
is_linear=0

Tree=1
num_leaves=1
leaf_value=0.5

end of trees

[categorical_feature: 1]
pandas_categorical:[["a", "b"]]
`;

/** From 0.5: x < 2, missing left: then code 1, 33 or missing gives 10 and others 20; else 30. */
export function xgboostJson(learner: object = {}, tree: object = {}): string {
  const trees = [
    {
      tree_param: { num_nodes: '5', size_leaf_vector: '1' },
      left_children: [1, 3, -1, -1, -1],
      right_children: [2, 4, -1, -1, -1],
      split_indices: [0, 1, 0, 0, 0],
      split_conditions: [2, 0, 30, 20, 10],
      split_type: [0, 1, 0, 0, 0],
      default_left: [1, 0, 0, 0, 0],
      sum_hessian: [6, 3, 3, 2, 1],
      categories: [1, 33],
      categories_nodes: [1],
      categories_segments: [0],
      categories_sizes: [2],
      ...tree,
    },
  ];
  const cats = { enc: [{}, { offsets: [0, 1, 2], values: [97, 98] }] };
  const model = { cats, gbtree_model_param: { num_parallel_tree: '1', num_trees: '1' }, trees };
  return JSON.stringify({
    learner: {
      attributes: { best_iteration: '0', scikit_learn: '{}' },
      feature_names: ['x', 'code'],
      feature_types: ['float', 'c'],
      gradient_booster: { name: 'gbtree', model },
      learner_model_param: { base_score: '5E-1', num_class: '0', num_feature: '2', num_target: '1' },
      objective: { name: 'reg:squarederror' },
      ...learner,
    },
  });
}
