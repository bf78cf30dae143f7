// Preloaded into the CLI. The peak is the whole process's, with every thread and shared buffer.
process.on('exit', () => process.stderr.write(`peak bytes ${1024 * process.resourceUsage().maxRSS}\n`))
