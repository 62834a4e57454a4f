// Installs the system packages that are missing, where there is apt; elsewhere it lists them.

import { PACKAGES, hasApt, installAdvice } from './packages.js'
import { run, say, succeeds } from './shell.js'

/** The command that gives root's rights, or undefined where none would work without a terminal to ask on. */
function asRoot() {
  if (process.getuid?.() === 0) return ['env']
  return succeeds('sudo', '-n', 'true') || (process.stdin.isTTY && succeeds('sudo', '--version'))
    ? ['sudo', 'env']
    : undefined
}

/** @param {import('./packages.js').Purpose[]} purposes */
const findMissing = (purposes) => PACKAGES.filter((group) => purposes.includes(group.neededFor) && !group.isPresent())

/** @param {import('./packages.js').Purpose[]} purposes */
export function reportMissing(purposes) {
  const missing = findMissing(purposes)
  if (missing.length)
    say(`going on without ${missing.map((group) => group.what).join('; ')}. To add them, ${installAdvice(missing)}`)
}

/**
 * A package that cannot be had does not fail set-up: what needs it is left out, or says so when run.
 * @param {import('./packages.js').Purpose[]} purposes
 */
export function installSystemPackages(purposes) {
  const wanted = findMissing(purposes)
  if (!wanted.length) return
  const [command, ...prefix] = (hasApt() && asRoot()) || []
  if (command) {
    const names = wanted.flatMap((group) => group.names)
    /** @param {string[]} args */
    const apt = (...args) => {
      try {
        run(command, ...prefix, 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-o', 'DPkg::Lock::Timeout=300', ...args)
      } catch (error) {
        say(error instanceof Error ? error.message : String(error))
      }
    }
    say(`installing system packages with apt: ${names.join(' ')}`)
    apt('update')
    apt('install', '--yes', '--no-install-recommends', ...names)
  }
  reportMissing(purposes)
}
