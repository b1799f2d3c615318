/** Runs in the reader's browser. It pages and searches the rows that html.ts wrote, one to a line and already escaped. */
export const PAGE_SCRIPT = String.raw`
const files = document.getElementById('files');
const [form, body, status] = ['form', 'tbody', '[role=status]'].map((part) => files.querySelector(part));
const [search, onlyAttention, previous, next] = form.elements;
const PAGE_ROWS = Number(files.dataset.pageRows);
const MOST_PRINTED = 10 * PAGE_ROWS;
const pages = [body.innerHTML, ...Array.from(files.querySelectorAll('noscript'), (page) => page.textContent)];
// A job reports its files as its threads finish them, so they are put in order here.
const rows = pages
  .flatMap((page) => page.split('\n').filter((line) => line.startsWith('<tr')))
  .map((row) => [row.slice(row.indexOf('<td>') + 4).split('<', 1)[0].toLowerCase().replaceAll('/', '\0'), row])
  .sort(([one], [other]) => (one < other ? -1 : Number(one > other)))
  .map(([, row]) => row);
const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: ' ' };
const fold = (text) => text.normalize().toLowerCase();
const textOf = (row) => fold(row.replace(/<[^>]*>/g, ' ').replace(/&(\w+);/g, (_, name) => ENTITIES[name]));
const figure = (count) => count.toLocaleString('en');
let texts;
let matches = rows;
let first = 0;

function show(start, length) {
  const shown = matches.slice(start, start + length);
  const range = shown.length < matches.length ? figure(start + 1) + ' to ' + figure(start + shown.length) + ' of ' : '';
  const among = matches.length < rows.length ? ' chosen from ' + figure(rows.length) : '';
  body.innerHTML = shown.join('');
  status.textContent = range + figure(matches.length) + (matches.length === 1 ? ' item' : ' items') + among + '.';
}

function turnTo(start) {
  show((first = start), PAGE_ROWS);
  previous.disabled = first === 0;
  next.disabled = first + PAGE_ROWS >= matches.length;
}

form.oninput = () => {
  const words = fold(search.value).split(/\s+/).filter(Boolean);
  if (words.length > 0) texts ??= rows.map(textOf);
  matches = rows.filter(
    (row, index) =>
      (!onlyAttention.checked || row.startsWith('<tr class')) && words.every((word) => texts[index].includes(word)),
  );
  turnTo(0);
};
form.onsubmit = () => false;
previous.onclick = () => turnTo(first - PAGE_ROWS);
next.onclick = () => turnTo(first + PAGE_ROWS);
onbeforeprint = () => matches.length <= MOST_PRINTED && show(0, MOST_PRINTED);
onafterprint = () => turnTo(first);
previous.hidden = next.hidden = rows.length <= PAGE_ROWS;
form.hidden = false;
turnTo(0);
`;
