// Imported for its effect, by taxilab's own processes alone. Most of their code, the compiler's above all, runs too
// briefly to repay V8 for optimising it, which took a fifth of their time. Only Node 20's V8 has this flag.
import { setFlagsFromString } from 'node:v8';

if (process.version.startsWith('v20.')) setFlagsFromString('--interrupt-budget=1500000');
