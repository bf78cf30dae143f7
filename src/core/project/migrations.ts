/** Turns one version's project into the next one's. It gets unchecked data with its typed arrays in place. */
export type Migration = (project: Record<string, unknown>) => Record<string, unknown>

/**
 * Entry i upgrades version i + 1. To change the format, add an entry here and a fixture of the new version in
 * tests/fixtures/projects. A released entry never changes.
 */
const MIGRATIONS: readonly Migration[] = []

export const PROJECT_VERSION = MIGRATIONS.length + 1

export const migrate = (project: Record<string, unknown>, fromVersion: number, chain = MIGRATIONS): unknown =>
  chain.slice(fromVersion - 1).reduce((older, step) => step(older), project)
