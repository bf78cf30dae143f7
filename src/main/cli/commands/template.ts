import { Argument } from 'commander'
import { TEMPLATE_NAMES, type TemplateName, TEMPLATES } from '../../../core/survey/templates'
import { writeAtomic } from '../../files/atomic-write'
import { checkOutputs } from '../../files/check-outputs'
import type { CliCommand } from '../command'

export const command: CliCommand<[name: TemplateName], { output?: string }> = {
  declare(template) {
    template
      .description('write an example of an input file, to be filled in')
      .addArgument(new Argument('<name>', 'the kind of file').choices(TEMPLATE_NAMES))
      .option('-o, --output <file>', 'the CSV file to write (default: stdout)')
  },

  async run([name], { output }) {
    const { text } = TEMPLATES[name]
    if (!output) return { json: { csv: text }, text: text.trimEnd() }
    await checkOutputs([output], [])
    await writeAtomic(output, text)
    return { json: { output }, text: `Wrote ${output}.` }
  },
}
