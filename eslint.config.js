import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The folders of src/lib, lowest first. A folder imports from lower layers only; see docs/architecture.md. */
const layers = [
  ['core', 'danfo'],
  ['tlc', 'ml'],
  ['engine'],
  ['storage'],
  ['lake', 'shap-ts'],
  ['trips'],
  ['models'],
  ['charts'],
  ['chapters'],
  ['report'],
  ['notebook'],
];

/** The numerical folders know no taxis. */
const generic = ['ml', 'shap-ts'];

const layerRules = layers.flatMap((layer, height) =>
  layer.map((folder) => {
    const taxis = generic.includes(folder) ? ['tlc', 'engine', 'storage'] : [];
    const barred = [...layers.slice(height).flat(), ...taxis, 'cli'].filter((other) => other !== folder);
    const pattern = { regex: `^(\\.\\./)+(${barred.join('|')})/`, message: `${folder}/ imports lower layers only.` };
    return {
      files: [`src/lib/${folder}/**`],
      rules: /** @type {import('eslint').Linter.RulesRecord} */ ({
        'no-restricted-imports': ['error', { patterns: [pattern] }],
      }),
    };
  }),
);

export default defineConfig(
  { ignores: ['dist', 'out', '.venv', '.azurite', '.quarto', 'report/_book'] },
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: { allowDefaultProject: ['eslint.config.js'] } } },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      // The compiler checks names, in the JavaScript files too.
      'no-undef': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  // AssemblyScript's types (i32, f64, v128) are checked by its own compiler, and mean nothing to TypeScript's.
  { files: ['src/**/assembly/**'], extends: [tseslint.configs.disableTypeChecked] },
  layerRules,
);
