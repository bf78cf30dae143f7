#!/usr/bin/env node
import { runProgram } from './program'
import { handleClosedPipes } from './terminal'

handleClosedPipes()
void runProgram(process.argv.slice(2)).then((status) => (process.exitCode ??= status))
