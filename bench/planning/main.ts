// `npx tsx bench/planning/main.ts [placement|flight]`: the planning tables alone, or one of them.
import { inlineContext } from '../../src/core/common/context'
import { benchNextFlight, benchPlacement, runPlanning } from './index'

const only = { placement: benchPlacement, flight: benchNextFlight }[process.argv[2]]
void (only ? only(inlineContext) : runPlanning()).then((met) => (process.exitCode = met ? 0 : 1))
