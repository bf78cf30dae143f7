#!/usr/bin/env node
import { runProgram } from './program'
import { stopWithNpm } from './stop-with-npm'
import { handleClosedPipes } from './terminal'

stopWithNpm()
handleClosedPipes()
void runProgram(process.argv.slice(2)).then((status) => (process.exitCode ??= status))
