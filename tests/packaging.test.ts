import { computeArchToTargetNamesMap } from 'app-builder-lib/out/targets/targetFactory'
import { getConfig, validateConfiguration } from 'app-builder-lib/out/util/config/config'
import { Arch, Platform } from 'electron-builder'
import { expect, test } from 'vitest'

test('electron-builder accepts its settings, and plans a disk image for each kind of Mac', async () => {
  const config = await getConfig(process.cwd(), null, null)
  await validateConfiguration(config, { isEnabled: false })
  const planned = computeArchToTargetNamesMap(new Map(), { platformSpecificBuildOptions: config.mac }, Platform.MAC)
  expect([planned.get(Arch.arm64), planned.get(Arch.x64)]).toEqual([['dmg'], ['dmg']])
})
