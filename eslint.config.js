import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// A folder of src/ may import only from the rows below its own.
const layers = [
  ['cli'],
  ['server'],
  ['control', 'console'],
  ['channels'],
  ['services'],
  ['exchange'],
  ['sandbox'],
  ['scenario'],
  ['journal'],
  ['documents'],
  ['settlement'],
  ['series'],
  ['market'],
  ['db', 'codes'],
  ['soap'],
  ['xml', 'time'],
  ['input'],
  ['text'],
];

// The registry and the services' descriptors import no other code, so every layer may read them.
const closedPartOf = (folder) =>
  folder === 'services' ? 'services/(?!(registry|descriptor|\\w+/index)\\.js$)' : `${folder}/`;

const importDirection = layers.flatMap((row, index) =>
  row.map((folder) => {
    const forbidden = layers
      .slice(0, index + 1)
      .flat()
      .filter((other) => other !== folder);
    const entry = folder === 'cli' ? [] : ['index\\.js$'];
    const regex = `^(\\.\\./)+(${[...forbidden.map(closedPartOf), ...entry].join('|') || '$'})`;
    const message = `src/${folder} may import only from the layers below it. See docs/architecture.md.`;
    const selector = `ImportExpression > Literal[value=/${regex.replaceAll('/', '\\u002F')}/]`;
    return {
      files: [`src/${folder}/**`],
      rules: {
        'no-restricted-imports': ['error', { patterns: [{ regex, message }] }],
        'no-restricted-syntax': ['error', { selector, message }],
      },
    };
  }),
);

export default tseslint.config(
  { ignores: ['dist', 'build', 'coverage', '.tap'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  ...importDirection,
  {
    files: ['src/services/*/index.ts', 'src/services/descriptor.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(?!\\.\\./descriptor\\.js$)', message: 'A descriptor may import nothing else.' }] },
      ],
    },
  },
  {
    // The browser code knows the server only through the control API, and shares nothing but its types.
    files: ['src/console/app/**'],
    languageOptions: { globals: globals.browser },
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: `^node:|^(\\.\\./){2,}(${layers.flat().join('|')})/`,
              allowTypeImports: true,
              message: 'The console may import only types from the server.',
            },
          ],
        },
      ],
    },
  },
);
