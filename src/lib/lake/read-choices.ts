// What a file may leave open. A model file names these too, and is read where there is no Node.

export const DATE_ORDERS = ['mdy', 'dmy'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
