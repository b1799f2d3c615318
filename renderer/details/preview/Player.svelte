<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import { onDestroy } from 'svelte';
  import { play, type Playback } from './player';

  let { bytes, name, small }: { bytes: Uint8Array; name: string; small: boolean } = $props();

  let playback = $state.raw<Playback>();
  let seconds = $state<number>();
  let isBroken = $state(false);
  let isGone = false;
  const Icon = $derived(playback ? Square : Play);

  async function toggle() {
    if (playback) return playback.stop();
    const started = await play(bytes).catch(() => undefined);
    isBroken = !started;
    if (!started || isGone) return started?.stop();
    [playback, seconds] = [started, started.seconds];
    await started.ended;
    if (playback === started) playback = undefined;
  }

  onDestroy(() => {
    isGone = true;
    playback?.stop();
  });
</script>

<div class:frame={!small}>
  <button
    type="button"
    class="button icon primary"
    aria-label="{playback ? 'Stop' : 'Play'} {name}"
    onclick={toggle}
  >
    <Icon size={14} fill="currentColor" />
  </button>
  {#if isBroken}
    <span class="muted small" role="alert">It cannot be played.</span>
  {:else if !small}
    <span class="track">
      {#key playback}{#if playback}<span style:animation-duration="{playback.seconds}s"></span>{/if}{/key}
    </span>
    {#if seconds !== undefined}<span class="muted small">{seconds.toFixed(1)} s</span>{/if}
  {/if}
</div>

<style>
  div {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }

  .frame {
    padding: var(--space-2) var(--space-3);
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--surface-bar);
  }

  button {
    --control-height: 32px;

    z-index: 0;
    border-radius: 50%;
  }

  .track {
    flex: 1;
    height: 4px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--border-strong);
  }

  .track span {
    display: block;
    height: 100%;
    background: var(--accent);
    transform-origin: left;
    animation: advance linear;
  }

  @keyframes advance {
    from {
      scale: 0 1;
    }
  }
</style>
