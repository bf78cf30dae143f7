import { app, dialog, type BrowserWindow } from 'electron'
import { dirname, extname, resolve } from 'node:path'
import { FILE_KINDS } from '../../core/project/wire/file-kinds'
import type { NativeDialogs } from '../api/backend'
import type { Profile } from '../session/profile'

const ALL_FILES = { name: 'All files', extensions: ['*'] }

/** The system's file dialogs. Each starts in the folder where the last one ended. */
export function createDialogs(parent: BrowserWindow, profile: Profile): NativeDialogs {
  const folder = (): string => profile.preferences.folder ?? app.getPath('home')
  const remember = (path: string): Promise<void> => profile.note(() => ({ folder: dirname(path) }))
  return {
    async open(kind, multiple) {
      const { label, extensions } = FILE_KINDS[kind]
      const { filePaths } = await dialog.showOpenDialog(parent, {
        defaultPath: folder(),
        filters: [{ name: label, extensions: [...extensions] }, ALL_FILES],
        properties: multiple ? ['openFile', 'multiSelections'] : ['openFile'],
      })
      if (filePaths.length > 0) await remember(filePaths[0])
      return filePaths
    },

    async save(suggestion) {
      const extension = extname(suggestion).slice(1)
      const { canceled, filePath } = await dialog.showSaveDialog(parent, {
        defaultPath: resolve(folder(), suggestion),
        filters: [{ name: `.${extension} files`, extensions: [extension] }, ALL_FILES],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      })
      if (canceled || !filePath) return null
      await remember(filePath)
      return filePath
    },
  }
}
