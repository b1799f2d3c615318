export function installDetails(): void {}
