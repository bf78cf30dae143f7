// Checks Node before anything is installed, so without the semver package.

/** Why `version` won't do, or null. `range` is alternatives of the forms ^x.y.z and >=x.y.z, as in `engines`. */
export function nodeRefusal(version, range) {
  const choices = range.split('||').map((choice) => {
    const [, operator, least, major] = /^(\^|>=)((\d+)\.\d+\.\d+)$/.exec(choice.trim())
    const isLater = version.localeCompare(least, 'en', { numeric: true }) >= 0
    const name = least.replace(/\.0$/, '')
    return operator === '^'
      ? { fits: isLater && version.startsWith(`${major}.`), words: `${name} or a later ${major}.x` }
      : { fits: isLater, words: `${name} or later` }
  })
  if (choices.some(({ fits }) => fits)) return null
  const needed = choices.map(({ words }) => words).join(', or ')
  return `Beamscape needs Node ${needed}, and this is ${version}. See https://nodejs.org.`
}
