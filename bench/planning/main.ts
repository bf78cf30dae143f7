// `npx tsx bench/planning/main.ts`: the planning tables alone.
import { runPlanning } from './index'

void runPlanning().then((met) => (process.exitCode = met ? 0 : 1))
