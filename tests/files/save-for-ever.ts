import { writeAtomic } from '../../src/main/files/atomic-write'

// Usage: PATH BYTES. Fills the file with 1s, then 2s and so on, and prints a dot after each save.
const [path, bytes] = process.argv.slice(2)

async function saveForEver() {
  for (let round = 1; ; round++) {
    await writeAtomic(path, Array(16).fill(Buffer.alloc(Number(bytes) / 16, round)))
    process.stdout.write('.')
  }
}

saveForEver().catch((error) => {
  console.error(error.message)
  process.exit(1)
})
