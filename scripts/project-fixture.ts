// `npm run fixture`: writes the test fixture of the current project format, with what it predicts.
// Run it once for each new version. A released version's fixture stands for users' files, and is never written again.
import { mkdirSync, writeFileSync } from 'node:fs'
import { PROJECT_VERSION } from '../src/core/project/migrations'
import { saveProject } from '../src/main/files/project-file'
import { answersOf, FIXTURES, fullProject } from '../tests/project-fixture'

void fullProject().then(async (project) => {
  const stem = `${FIXTURES}/version-${PROJECT_VERSION}`
  mkdirSync(FIXTURES, { recursive: true })
  await saveProject(`${stem}.beamscape`, project)
  writeFileSync(`${stem}.json`, `${JSON.stringify(answersOf(project))}\n`)
})
