import '../styles/index.css';
import { mount } from 'svelte';
import { loadAppState } from '../common/app-state.svelte';
import DropTarget from './DropTarget.svelte';

await loadAppState();
mount(DropTarget, { target: document.body });
