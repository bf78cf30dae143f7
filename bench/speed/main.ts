// `npx tsx bench/speed/main.ts [--data DIR] [--quick]`: the speed table alone.
import { parseArgs } from 'node:util'
import { runSpeed } from './index'

const { values } = parseArgs({ options: { data: { type: 'string' }, quick: { type: 'boolean' } } })
void runSpeed({ dataDir: values.data, quick: values.quick })
