// Times uncached searches over HTTP, and how long they keep a caller of /health/live waiting.
// Usage: npm run build && node bench/search.js
//   SEARCH_SIZES=5000,100000  SEARCH_ENGINES=sqlite,postgres  SEARCH_SCRIPTS=latin,thai
import { execFileSync, fork } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { startPostgres } from '../test/support/postgres.js'
import { ABSENT_THAI, pick, random, SCRIPTS, skewed, TAGS } from './articles.js'
import { launch } from './process.js'
import { withStopwatch } from './stopwatch.js'

const MAIN = fileURLToPath(new URL('../dist/main.js', import.meta.url))
const listed = (name, usual) => (process.env[name] ?? usual).split(',')

const RUNS = 30
/** Searches before each round. V8 is still compiling during the first, and has settled by the second. */
const WARM_UPS = [300, 3000]

async function seed(database, script, count) {
  const child = fork(new URL('search-data.js', import.meta.url), [database, script, String(count)])
  let samples
  child.once('message', (message) => (samples = message))
  const [status] = await once(child, 'close')
  if (status !== 0) throw new Error(`Could not fill ${database}`)
  return samples
}

const ranked = (q, more) => `/api/search?${new URLSearchParams({ q, ...more })}`
const list = (q) => `/api/posts?${new URLSearchParams({ q, limit: 20 })}`

/** Each gives a path. Those in `ordinary` are what readers type, and make the median. */
function casesOf(name, samples) {
  const { words } = SCRIPTS[name]
  const telling = words.slice(40)
  const word = () => skewed(telling)
  const passage = (length) => {
    const { shown } = pick(samples)
    const start = Math.floor(random() * shown.length * 0.8)
    return name === 'thai'
      ? shown.slice(start, start + 4 * length)
      : shown
          .slice(start)
          .split(' ')
          .slice(1, length + 1)
          .join(' ')
  }
  const ordinary = {
    'one word': () => ranked(word()),
    'two words': () => ranked(`${word()} ${word()}`),
    'an unfinished word': () => ranked(word().slice(0, 4)),
    'a title': () => ranked(pick(samples).title),
    'a phrase': () => ranked(`"${passage(3)}"`),
  }
  const hard = {
    'one letter': () => ranked(word()[0]),
    'the commonest word': () => ranked(words[0]),
    'the ten commonest words': () => ranked(words.slice(0, 10).join(' ')),
    'a phrase of common words': () =>
      ranked(`"${[0, 0, 0].map(() => pick(words.slice(0, 12))).join(' ')}"`),
    'a pasted paragraph': () => ranked(passage(40)),
    'the commonest word, in a tag': () => ranked(words[0], { tag: pick(TAGS) }),
    'the commonest word, far down': () => ranked(words[0], { offset: 10_000 }),
    'the commonest word, ten pages down': () => ranked(words[0], { offset: 200 }),
    '100 results': () => ranked(word(), { limit: 100 }),
    '/api/posts: one word': () => list(word()),
    '/api/posts: the commonest word': () => list(words[0]),
    ...(name === 'thai' && {
      'four letters that none holds': () => ranked(ABSENT_THAI),
      '/api/posts: four letters that none holds': () => list(ABSENT_THAI),
    }),
  }
  return { ordinary, hard }
}

/** The longest that /health/live takes while `work` runs. */
function longestWait(url, work) {
  return withStopwatch(url, async (timed) => {
    let [longest, working] = [0, true]
    const asking = (async () => {
      for (; working; await sleep(1)) longest = Math.max(longest, (await timed('/health/live')).ms)
    })()
    await work().finally(() => (working = false))
    await asking
    return longest
  })
}

const median = (numbers) => numbers.toSorted((one, other) => one - other)[numbers.length >> 1]
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`)

/** For how long a virtual machine's cores have had work, and its host has run something else. */
const msStolen = () => 10 * readFileSync('/proc/stat', 'utf8').split(/\s+/)[8]

async function measureFirst(timed, { ordinary }) {
  await sleep(1000)
  // The first request of this process is slow too.
  await timed('/health/live')
  const { ms } = await timed(ordinary['one word']())
  console.log(`The first search, a second after the start: ${ms.toFixed(1)} ms\n`)
}

async function measure(url, timed, { ordinary, hard }, warmUp) {
  const usual = Object.values(ordinary)
  for (let run = 0; run < warmUp; run++) await timed(pick(usual)())
  console.log(`After ${warmUp} searches:\n`)
  const inMs = ['Median', 'Slowest', 'Longest wait of another', 'Stolen by the host']
  row('Search', ...inMs.map((heading) => `${heading}, ms`), 'Median results')
  row(...Array(6).fill('---'))
  const ofOrdinary = []
  for (const [name, pathOf] of Object.entries({ ...ordinary, ...hard })) {
    const paths = Array.from({ length: RUNS }, pathOf)
    const runs = []
    const before = msStolen()
    for (const path of paths) runs.push(await timed(path))
    const stolen = msStolen() - before
    const wait = await longestWait(url, async () => {
      for (const path of paths.slice(0, 10)) await timed(path)
    })
    const times = runs.map(({ ms }) => ms)
    if (name in ordinary) ofOrdinary.push(...times)
    const figures = [median(times), Math.max(...times), wait].map((ms) => ms.toFixed(1))
    row(name, ...figures, stolen, median(runs.map(({ json }) => json.length)))
  }
  console.log(
    `\nThe median of the first ${usual.length} kinds: ${median(ofOrdinary).toFixed(1)} ms\n`,
  )
}

/** A machine may drop idle files from its cache, and the benchmark is not one of the disk. */
function readOnce(folder) {
  execFileSync('find', [folder, '-type', 'f', '-exec', 'cat', '{}', '+'], { stdio: 'ignore' })
}

/** By the whole machine. If this grows much in a run, the files did not stay cached. */
const mbFromDisk = () => /^pgpgin (\d+)/m.exec(readFileSync('/proc/vmstat', 'utf8'))[1] / 1024

async function serve(folder, database, work) {
  const flags = ['--database', database, '--rate-limit', '0', '--reply-cache', '0']
  const command = (port) => [process.execPath, MAIN, 'serve', '--port', String(port), ...flags]
  const server = await launch(folder, command)
  await withStopwatch(server.url, (timed) => work(server.url, timed)).finally(server.stop)
}

/** The engines are filled together, and then measured one after the other. */
async function run(engines, name, count) {
  const folder = await mkdtemp(join(tmpdir(), 'postern-bench-'))
  const postgres = engines.includes('postgres') ? await startPostgres() : undefined
  const databases = { postgres: postgres?.url, sqlite: join(folder, 'postern.db') }
  try {
    const [samples] = await Promise.all(engines.map((each) => seed(databases[each], name, count)))
    // What was written is still on its way to the disk.
    await postgres?.stop()
    execFileSync('sync')
    await postgres?.start()
    for (const engine of engines) {
      console.log(`### ${engine}, ${count} articles, ${name}\n`)
      readOnce(engine === 'postgres' ? join(postgres.data, 'base') : folder)
      await serve(folder, databases[engine], async (url, timed) => {
        const before = mbFromDisk()
        const cases = casesOf(name, samples)
        await measureFirst(timed, cases)
        for (const warmUp of WARM_UPS) await measure(url, timed, cases, warmUp)
        console.log(`Read from the disk meanwhile: ${Math.round(mbFromDisk() - before)} MB\n`)
      })
    }
  } finally {
    await postgres?.remove()
    await rm(folder, { recursive: true })
  }
}

for (const count of listed('SEARCH_SIZES', '5000,100000').map(Number)) {
  for (const name of listed('SEARCH_SCRIPTS', 'latin,thai')) {
    await run(listed('SEARCH_ENGINES', 'sqlite,postgres'), name, count)
  }
}
