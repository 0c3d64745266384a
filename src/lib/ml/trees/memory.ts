export declare function rowsThatFit(featureCount: number, budgetBytes: number): number;
