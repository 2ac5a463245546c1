import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noImportCycle } from './.config/no-import-cycle.js';

// A folder of src/ may import only from the rows below its own.
const layers = [
  ['cli'],
  ['recorder'],
  ['server'],
  ['control', 'console'],
  ['channels', 'warnings'],
  ['services'],
  ['comparison'],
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
    const regex = `^(\\.\\./)+(${forbidden.map(closedPartOf).join('|') || '$'})`;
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

// These take '1' for 1, a prefix of an array for the whole, or a part of a text for all of it.
const looseAssertions = [
  {
    selector:
      'MemberExpression[object.name="t"][property.name=/^((not)?(same|has(Strict)?)|resolveMatch|(not)?match(Only|Strict)+)$/i]',
    message: 'Compare strictly: use t.equal, t.strictSame, or matches from test/support/match.js.',
  },
  {
    selector:
      'CallExpression[callee.object.name="t"][callee.property.name=/^(match|notMatch)$/]' +
      ':not([arguments.1.regex], [arguments.1.callee.name="RegExp"])',
    message:
      'Give t.match and t.notMatch only a regex. Otherwise use matches or lacks from test/support/match.js.',
  },
];

export default tseslint.config(
  { ignores: ['dist', 'build', 'coverage', '.tap'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { 'no-import-cycle': noImportCycle } } },
    rules: {
      'local/no-import-cycle': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: ['test/**'], rules: { 'no-restricted-syntax': ['error', ...looseAssertions] } },
  ...importDirection,
  {
    files: ['src/services/*/index.ts', 'src/services/descriptor.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^(?!\\.\\./descriptor\\.js$)', message: 'A descriptor may import nothing else.' },
          ],
        },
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
