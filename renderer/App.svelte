<script lang="ts">
  import Settings from '@lucide/svelte/icons/settings';
  import type { Screen } from '../shared/ipc/app-channels';
  import { app } from './common/app-state.svelte';
  import Banner from './common/Banner.svelte';
  import { invoke } from './common/ipc';
  import { withoutFlags } from './common/wording';
  import ConvertScreen from './convert/ConvertScreen.svelte';
  import DropOverlay from './convert/DropOverlay.svelte';
  import HistoryScreen from './history/HistoryScreen.svelte';
  import SettingsScreen from './settings/SettingsScreen.svelte';
  import WatchScreen from './watch/WatchScreen.svelte';

  const TITLES: Record<Screen, string> = {
    convert: 'Convert',
    watch: 'Watch folders',
    history: 'History',
    settings: 'Settings',
  };
  const SCREENS = {
    convert: ConvertScreen,
    watch: WatchScreen,
    history: HistoryScreen,
    settings: SettingsScreen,
  };
  const Current = $derived(SCREENS[app.screen]);
</script>

<div class="app">
  <nav aria-label="Screens">
    {#each Object.keys(TITLES) as Screen[] as screen (screen)}
      <button
        class="button quiet {screen}"
        aria-current={app.screen === screen ? 'page' : undefined}
        onclick={() => (app.screen = screen)}
      >
        {#if screen === 'settings'}<Settings size={15} />{/if}
        {TITLES[screen]}
      </button>
    {/each}
  </nav>
  <main aria-label={TITLES[app.screen]}>
    {#if app.hasBanner}
      {@const [warning] = app.warnings}
      <div class="message">
        {#if app.error}<Banner tone="danger" ondismiss={() => (app.error = undefined)}>{app.error}</Banner>
        {:else if warning}
          <Banner tone="warning" ondismiss={() => invoke('app:dismiss-warning', warning)}>
            {withoutFlags(warning)}
            {#if app.warnings.length > 1}<span class="muted">(1 of {app.warnings.length})</span>{/if}
          </Banner>
        {/if}
      </div>
    {/if}
    <div class="screen"><Current /></div>
  </main>
</div>
<DropOverlay />

<style>
  .app,
  main {
    display: flex;
    flex-direction: column;
    height: 100%;
    min-height: 0;
  }

  nav {
    display: flex;
    gap: 2px;
    padding: var(--space-2) var(--space-3);
    border-bottom: 1px solid var(--border);
    background: var(--surface-bar);
  }

  nav button {
    color: var(--text-muted);
  }

  nav button[aria-current] {
    background-color: var(--accent-soft);
    color: var(--accent-text);
  }

  nav .settings {
    margin-left: auto;
  }

  .message {
    flex: none;
    max-height: 30%;
    padding: var(--space-2) var(--space-3);
    overflow-y: auto;
    border-bottom: 1px solid var(--border);
  }

  .screen {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    min-height: 0;
  }
</style>
