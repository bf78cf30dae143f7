import type { Command, Option } from 'commander'

/** How many numbers a value of this name holds. A name such as `<lat,lon>` says so itself. */
const LENGTHS: Partial<Record<string, number>> = { position: 3, corners: 4, list: Infinity }

function listLength({ flags }: Option): number {
  const name = /<(.+)>/.exec(flags)?.[1] ?? ''
  return LENGTHS[name] ?? name.split(',').length
}

const wordsOf = (text: string): string[] => text.trim().split(/\s+/)
const isNumbers = (text = ''): boolean =>
  wordsOf(text).every((word) => /^[-+−]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(word))

/**
 * PowerShell reads 100,100,40 as an array, and npm's .ps1 shims pass that on as "100 100 40" or as three arguments.
 * This puts the commas back, for every flag that takes a list, before any flag's own parser sees it.
 */
export function restoreCommas(argv: readonly string[], program: Command): string[] {
  const commandName = argv.find((arg) => program.commands.some((command) => command.name() === arg))
  const options = program.commands.find((command) => command.name() === commandName)?.options ?? []
  const rest = [...argv]
  const restored: string[] = []
  while (rest.length > 0 && rest[0] !== '--') {
    const [arg] = rest.splice(0, 1)
    const [flag, attached] = arg.split(/=(.*)/s) as [string, string?]
    const option = options.find(({ long }) => long === flag)
    const length = option ? listLength(option) : 1
    if (length === 1 || !isNumbers(attached ?? rest[0])) {
      restored.push(arg)
      continue
    }
    const numbers = attached === undefined ? [] : wordsOf(attached)
    // No further than the list's length, because a file may be named by a number.
    while (numbers.length < length && isNumbers(rest[0])) numbers.push(...rest.splice(0, 1).flatMap(wordsOf))
    restored.push(flag, numbers.join(','))
  }
  return [...restored, ...rest]
}
