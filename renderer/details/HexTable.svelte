<script lang="ts">
  import { decodeMacRoman } from '../../shared/model/text';

  const ROW = 16;

  /** `offset` is that of the first of `bytes`; `marked` is an offset too. */
  let { bytes, offset, marked }: { bytes: Uint8Array; offset: number; marked?: number } = $props();

  const hex = (value: number, digits: number) => value.toString(16).toUpperCase().padStart(digits, '0');
  const rows = $derived(
    Array.from({ length: Math.ceil(bytes.length / ROW) }, (_, row) => {
      const start = offset + row * ROW;
      const line = bytes.subarray(row * ROW, (row + 1) * ROW);
      const digits = Array.from(line, (byte, index) => hex(byte, 2) + (index === 7 ? '  ' : ' '));
      const column =
        marked !== undefined && marked >= start && marked < start + line.length ? marked - start : ROW;
      return {
        start,
        before: digits.slice(0, column).join(''),
        mark: digits[column]?.trim(),
        after: digits.slice(column).join('').slice(2),
        text: decodeMacRoman(line).replace(/[\x00-\x1f\x7f\uf8ff]/g, '·'),
      };
    }),
  );
</script>

<table class="mono selectable">
  <thead class="visually-hidden"><tr><th>Offset</th><th>Bytes</th><th>Text</th></tr></thead>
  <tbody>
    {#each rows as { start, before, mark, after, text } (start)}
      <tr>
        <th scope="row" class="muted">{hex(start, 8)}</th>
        <td class="bytes">
          {before}{#if mark}<mark>{mark}</mark>{/if}{after}
        </td>
        <td class="muted">{text}</td>
      </tr>
    {/each}
  </tbody>
</table>

<style>
  table {
    border-collapse: collapse;
    line-height: 18px;
    white-space: pre;
  }

  th {
    padding: 0 2ch 0 0;
    font-weight: normal;
    user-select: none;
  }

  td {
    padding: 0;
  }

  .bytes {
    min-width: 50ch;
  }

  mark {
    border-radius: 2px;
    background: var(--accent);
    box-shadow: 0 0 0 2px var(--accent);
    color: var(--on-accent);
  }
</style>
