import { readBuildings } from '../../core/world/buildings'
import type { Frame } from '../../core/world/types'
import { readText } from '../files/read'
import type { InputFile } from '../import/read-survey'
import { defineJob } from '../pool/job'

export const buildingsJob = defineJob('buildings', async ({ file, frame }: { file: InputFile; frame: Frame }) =>
  readBuildings(await readText(file.path), frame, file.name),
)
