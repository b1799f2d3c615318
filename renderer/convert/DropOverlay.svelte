<!-- Adds files dropped on any screen to the queue. -->
<script lang="ts">
  import { app } from '../common/app-state.svelte';
  import FileCatcher from '../common/FileCatcher.svelte';
  import { invoke } from '../common/ipc';

  function add(paths: string[]) {
    app.screen = 'convert';
    void invoke('queue:add', paths);
  }
</script>

<FileCatcher onfiles={add}>
  <div><span>Drop to add</span></div>
</FileCatcher>

<style>
  div {
    position: absolute;
    inset: 6px;
    display: grid;
    place-items: center;
    border: 3px solid var(--accent);
    border-radius: var(--radius-large);
    background: rgb(37 99 217 / 12%);
  }

  span {
    padding: var(--space-2) var(--space-5);
    border-radius: 20px;
    background: var(--accent);
    color: var(--on-accent);
    font-size: var(--text-large);
    font-weight: 600;
  }
</style>
