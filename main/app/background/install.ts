export function installBackground(): void {}
