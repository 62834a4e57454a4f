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
  // AssemblyScript has real 64-bit integers.
  { files: ['assembly/**/*.ts'], rules: { 'no-loss-of-precision': 'off' } },
  layer(['runtime/protocol/**'], ['core', 'host', 'sdk', 'bench', 'cli', 'apps'], []),
  layer(['runtime/core/**'], ['host', 'sdk', 'bench', 'cli', 'apps'], ['valibot']),
  layer(['runtime/sdk/**'], ['core', 'host', 'bench', 'cli', 'apps'], ['preact']),
  layer(['runtime/host/**'], ['core', 'sdk', 'bench', 'cli', 'apps']),
  layer(['runtime/bench/**'], ['core', 'sdk', 'cli', 'apps']),
  layer(['runtime/cli/**'], ['core', 'sdk', 'apps']),
  layer(['apps/**'], ['protocol', 'core', 'host', 'sdk', 'bench', 'cli'], ['yagi:']),
)
