import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '../../shared/ipc/contract';

const bridge: Bridge = {
  invoke: (channel, argument) => ipcRenderer.invoke(channel, argument),
  subscribe(event, listener) {
    const forward = (_: unknown, payload: unknown): void => listener(payload as never);
    ipcRenderer.on(event, forward);
    return () => void ipcRenderer.removeListener(event, forward);
  },
  // Electron 25 has no webUtils, and later versions have no File.path.
  pathOf: (file) => (webUtils ? webUtils.getPathForFile(file as File) : (file as { path: string }).path),
};

ipcRenderer.setMaxListeners(0);
contextBridge.exposeInMainWorld('twofork', bridge);
