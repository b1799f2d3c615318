appId: org.twofork.app
icon: resources/icons/icon.png
directories:
  output: release
  buildResources: resources/icons
publish: null
extraMetadata:
  # The deb target refuses to build without one, and the project has no site.
  homepage: https://twofork.invalid

files:
  - dist/**
  - '!dist/main/*.bytecode'
  - resources/icons/**/*.png
# The engine reads the samples with system calls, which cannot see into the archive.
extraResources:
  - from: resources/samples
    to: samples
asarUnpack:
  - node_modules/koffi/**
  - node_modules/@koromix/**
# koffi comes prebuilt, and works with any Electron.
npmRebuild: false

fileAssociations:
  - { ext: as, name: AppleSingle file, mimeType: application/applefile, role: Viewer, rank: Alternate }
  - { ext: applesingle, name: AppleSingle file, mimeType: application/applefile, role: Viewer }
  - { ext: hqx, name: BinHex file, mimeType: application/mac-binhex40, role: Viewer, rank: Alternate }
  - { ext: macbin, name: MacBinary file, mimeType: application/x-macbinary, role: Viewer, rank: Alternate }

mac:
  target: dmg
  category: public.app-category.utilities

win:
  target: nsis
nsis:
  # File associations are registered only by an install for all users.
  perMachine: true

linux:
  target: [AppImage, deb]
  executableName: twofork
  category: Utility
  synopsis: Converts Macintosh files between AppleSingle, AppleDouble and native attributes
  maintainer: The Twofork developers
