import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { writeAtomic } from '../../src/main/files/atomic-write'
import { checkOutputs } from '../../src/main/files/check-outputs'
import { bundle } from '../bundle'

/** The call of `node:fs/promises` or of a file handle that fails, and its code. */
const disk = vi.hoisted(() => ({ failsAt: '', code: '' }))

vi.mock('node:fs/promises', async (original) => {
  const real = await original()
  const failing =
    (name, call) =>
    async (...args) => {
      if (disk.failsAt !== name) return call(...args)
      if (name === 'writeFile') await call(args[0], 'the first half')
      throw Object.assign(new Error(disk.code), { code: disk.code, syscall: name })
    }
  const open = async (...args) => {
    const file = await real.open(...args)
    return Object.assign(file, { sync: failing('sync', file.sync.bind(file)) })
  }
  const [writeFile, rename, realpath] = ['writeFile', 'rename', 'realpath'].map((name) => failing(name, real[name]))
  return { ...real, open: failing('open', open), writeFile, rename, realpath }
})

const saver = await bundle('tests/files/save-for-ever.ts')
const posixTest = process.platform === 'win32' ? () => undefined : test
let dir, path

beforeEach(() => {
  dir = fs.mkdtempSync(join(tmpdir(), 'beamscape-'))
  path = join(dir, 'site.beamscape')
  fs.writeFileSync(path, 'old')
  disk.failsAt = ''
})
afterEach(() => fs.rmSync(dir, { recursive: true }))

function expectUntouched() {
  expect(fs.readFileSync(path, 'utf8')).toBe('old')
  expect(fs.readdirSync(dir)).toEqual(['site.beamscape'])
}

test('killing the process during a save leaves one save, whole', async () => {
  const bytes = 2 ** 22
  for (let kill = 0; kill < 12; kill++) {
    const child = spawn(process.execPath, [saver, path, String(bytes)])
    await once(child.stdout, 'data')
    await sleep(2 * kill)
    child.kill('SIGKILL')
    await once(child, 'exit')
    const content = fs.readFileSync(path)
    expect(content.equals(Buffer.alloc(bytes, content[0]))).toBe(true)
  }
  // Drafts prove that kills fell inside saves.
  expect(fs.readdirSync(dir).length).toBeGreaterThan(1)
})

test.each(['open', 'writeFile', 'sync', 'rename'])('a disk that is full at %s leaves the old file', async (call) => {
  Object.assign(disk, { failsAt: call, code: 'ENOSPC' })
  await expect(writeAtomic(path, 'new')).rejects.toThrow(`Cannot write ${path}: the disk is full.`)
  expectUntouched()
})

test.each([
  ['win32', 'another program, such as Excel or QGIS, is using it'],
  ['linux', 'permission is denied'],
])('on %s, EPERM at the rename means that %s', async (platform, reason) => {
  Object.assign(disk, { failsAt: 'rename', code: 'EPERM' })
  const pretence = vi.spyOn(process, 'platform', 'get').mockReturnValue(platform)
  await expect(writeAtomic(path, 'new').finally(() => pretence.mockRestore())).rejects.toThrow(reason)
  expectUntouched()
})

posixTest('on a drive where the system’s realpath fails, saving works and links are still followed', async () => {
  Object.assign(disk, { failsAt: 'realpath', code: 'EISDIR' })
  fs.symlinkSync(path, join(dir, 'link'))
  fs.symlinkSync(dir, join(dir, 'folder'))
  await writeAtomic(join(dir, 'link'), 'new')
  expect(fs.readFileSync(path, 'utf8')).toBe('new')
  await expect(checkOutputs([`${dir}/a.csv`, `${dir}/folder/a.csv`], [])).rejects.toThrow('the other output')
})

posixTest('a write that the system really cuts short leaves the old file', () => {
  const limited = ['-c', 'ulimit -f 100 && exec "$@"', 'sh', process.execPath, saver, path, String(2 ** 22)]
  expect(spawnSync('sh', limited, { encoding: 'utf8' }).stderr).toContain('larger than this disk allows')
  expectUntouched()
})

test('content that fails half way leaves the old file', async () => {
  function* content() {
    yield 'new'
    throw new Error('a bug')
  }
  await expect(writeAtomic(path, content())).rejects.toThrow('a bug')
  expectUntouched()
})

test('a save clears away old drafts of its file, and nothing else', async () => {
  const [old, recent, other] = ['0123456789ab.draft', 'ba9876543210.draft', 'notes'].map(
    (end) => `.site.beamscape.${end}`,
  )
  for (const name of [old, recent, other]) fs.writeFileSync(join(dir, name), '')
  for (const name of [old, other]) fs.utimesSync(join(dir, name), 0, 0)
  await writeAtomic(path, 'new')
  expect(fs.readdirSync(dir).sort()).toEqual([recent, other, 'site.beamscape'])
})

posixTest('saving through a link keeps the link and the permissions', async () => {
  const link = join(dir, 'link')
  fs.chmodSync(path, 0o660)
  fs.symlinkSync(path, link)
  await writeAtomic(link, 'new')
  expect(fs.lstatSync(link).isSymbolicLink()).toBe(true)
  expect(fs.readFileSync(path, 'utf8')).toBe('new')
  expect(fs.statSync(path).mode & 0o777).toBe(0o660)
})

posixTest('an output may not be an input under any of its names', async () => {
  fs.symlinkSync(path, join(dir, 'soft'))
  fs.linkSync(path, join(dir, 'hard'))
  fs.symlinkSync(dir, join(dir, 'folder'))
  for (const name of ['site.beamscape', './site.beamscape', 'soft', 'hard', 'folder/site.beamscape']) {
    await expect(checkOutputs([`${dir}/${name}`], [path])).rejects.toThrow('would overwrite the input')
    await expect(checkOutputs([path], [`${dir}/${name}`])).rejects.toThrow('would overwrite the input')
  }
  await expect(checkOutputs([`${dir}/a.csv`, `${dir}/folder/a.csv`], [])).rejects.toThrow('the other output')
  await checkOutputs([`${dir}/a.csv`, `${dir}/b.csv`, undefined], [path, undefined])
})

test('an output that cannot be written is refused beforehand', async () => {
  await expect(checkOutputs([dir], [])).rejects.toThrow('it is a folder')
  await expect(checkOutputs([join(dir, 'none', 'a.csv')], [])).rejects.toThrow('its folder does not exist')
})
