appId: app.beamscape.desktop
copyright: MIT licence
artifactName: ${name}-${version}-${os}-${arch}.${ext}
directories:
  buildResources: resources
icon: resources/icon.png
files:
  - out/{main,preload,renderer}/**
  - resources/icon.png
  - LICENSE
  # zod is bundled, and electron is the runtime itself.
  - '!node_modules/{zod,electron}/**'
# Nothing is compiled: piscina's one native part is optional and comes built.
npmRebuild: false
publish: null
electronLanguages: [en, en-US]
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: beamscape
    name: Beamscape project
    description: Beamscape project
    mimeType: application/x-beamscape
    role: Editor

win:
  target: nsis
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  # electron-builder registers file associations only for a per-machine install.
  perMachine: true

mac:
  # Left to itself, electron-builder packages only for the processor that it runs on.
  target:
    - target: dmg
      arch: [arm64, x64]
  category: public.app-category.productivity

linux:
  target: [AppImage, tar.gz]
  executableName: beamscape
  category: Science;Engineering
  synopsis: Radio maps and relay placement from beam measurements
appImage:
  # The default puts --no-sandbox in the desktop entry. The launcher adds it by itself where the sandbox can't work.
  executableArgs: []
