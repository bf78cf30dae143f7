import { FILE_KINDS, type FileKind, type FileRef } from '../../core/project/wire/file-kinds'
import type { DesktopBridge } from '../../main/electron/bridge'
import { api } from './client'
import { appState } from './state'
import { ApiError, post, type CallOptions } from './transport'

const desktop = (window as { desktop?: DesktopBridge }).desktop

async function upload(file: File, signal?: AbortSignal): Promise<FileRef> {
  // A Blob body hangs Electron 25's protocol handler. There, only a file with no place on disk comes this way.
  const body = desktop ? await file.arrayBuffer() : file
  return (await post('upload', { name: file.name }, { body, signal })).json()
}

async function checkReadable(file: File): Promise<void> {
  try {
    await file.slice(0, 1).arrayBuffer()
  } catch {
    throw new ApiError(`${file.name} cannot be read. If it is a folder, drop the files inside it.`)
  }
}

/** Hands dropped files to the main process: by reference in the desktop app, by upload in a browser. */
export async function adoptFiles(dropped: Iterable<File>, options: CallOptions = {}): Promise<FileRef[]> {
  const files = [...dropped]
  const adopted: FileRef[] = []
  for (const file of files) {
    options.onProgress?.(adopted.length / files.length, `Reading ${file.name}`)
    await checkReadable(file)
    adopted.push((await desktop?.adopt(file)) ?? (await upload(file, options.signal)))
  }
  return adopted
}

function askBrowser(kind: FileKind, multiple: boolean): Promise<File[]> {
  const accept = FILE_KINDS[kind].extensions.map((extension) => `.${extension}`).join(',')
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple, hidden: true })
  // An input outside the document may be collected while its dialog is open.
  document.body.append(input)
  return new Promise<File[]>((resolve) => {
    for (const outcome of ['change', 'cancel']) input.addEventListener(outcome, () => resolve([...(input.files ?? [])]))
    input.click()
  }).finally(() => input.remove())
}

/** Shows the host's file dialog. A dismissed dialog gives no files. */
export async function pickFiles(
  kind: FileKind,
  options: CallOptions & { multiple?: boolean } = {},
): Promise<FileRef[]> {
  const { multiple = ['measurements', 'image', 'terrain', 'buildings'].includes(kind) } = options
  if (appState.value.host === 'electron') return api.app.chooseFiles({ kind, multiple })
  return adoptFiles(await askBrowser(kind, multiple), options)
}
