import js from '@eslint/js'
import ts from 'typescript-eslint'

/** Imports point one way: cli, bench -> host -> protocol <- core, and apps -> sdk -> protocol. */
function layer(files, forbiddenLayers, allowedPackages) {
  const patterns = [
    {
      regex: `^(\\.\\./)+(runtime/)?(${forbiddenLayers.join('|')})/`,
      message: 'Imports point one way; see docs/architecture.md.',
    },
  ]
  if (allowedPackages)
    patterns.push({ regex: `^(?!${['\\.', ...allowedPackages].join('|')})`, message: 'This layer runs in QuickJS.' })
  return { files, rules: { 'no-restricted-imports': ['error', { patterns }] } }
}

/** The folder at the top, and not a layer's own folder of that name. */
const TOP_APPS = '\\.\\./apps'

const globals = (...names) => Object.fromEntries(names.map((name) => [name, 'readonly']))

export default ts.config(
  { ignores: ['dist', 'drivers/build', '.tap', 'test-results'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals('Buffer', 'URL', 'console', 'process') },
    rules: {
      'max-lines': ['error', 400],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['runtime/**/*.ts', 'apps/**/*.{ts,tsx}'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
    },
  },
  {
    files: ['runtime/{host,bench,cli}/**'],
    rules: { 'no-restricted-properties': ['error', { object: 'URL', property: 'canParse', message: 'Use parseUrl.' }] },
  },
  // AssemblyScript has real 64-bit integers.
  { files: ['assembly/**/*.ts'], rules: { 'no-loss-of-precision': 'off' } },
  layer(['runtime/protocol/**'], ['core', 'host', 'sdk', 'bench', 'cli', TOP_APPS], []),
  layer(['runtime/core/**'], ['host', 'sdk', 'bench', 'cli', TOP_APPS], ['valibot']),
  layer(['runtime/sdk/**'], ['core', 'host', 'bench', 'cli', TOP_APPS], ['preact']),
  layer(['runtime/host/**'], ['core', 'sdk', 'bench', 'cli', TOP_APPS]),
  layer(['runtime/bench/**'], ['core', 'sdk', 'cli', TOP_APPS]),
  layer(['runtime/cli/**'], ['core', 'sdk', TOP_APPS]),
  layer(['apps/**'], ['protocol', 'core', 'host', 'sdk', 'bench', 'cli'], ['yagi:']),
)
