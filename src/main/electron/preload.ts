import { contextBridge, ipcRenderer, webUtils } from 'electron'
import { ADOPT_CHANNEL, type DesktopBridge } from './bridge'

/** Electron 29 added `webUtils` and 32 removed `File.path`. Either way, a `File` that a script made has no path. */
function pathOf(file: File): string {
  if (webUtils) return webUtils.getPathForFile(file)
  // Anything but a real File arrives as a plain copy, whose `path` would be the page's own invention.
  return file instanceof File ? (file as File & { path: string }).path : ''
}

const bridge: DesktopBridge = {
  async adopt(file) {
    const path = pathOf(file)
    return path ? ipcRenderer.invoke(ADOPT_CHANNEL, path) : null
  },
}

contextBridge.exposeInMainWorld('desktop', bridge)
