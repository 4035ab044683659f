import { execFileSync } from 'node:child_process'
import t from 'tap'
import { POSTERN, runPostern } from '../support/process.js'

// Makes Swagger a module that keeps 128 MB of new objects as it loads, and then ends the process.
const PROBE = `
  import Module from 'node:module'
  import { writeSync } from 'node:fs'
  import { getHeapSpaceStatistics } from 'node:v8'
  const compile = Module.prototype._compile
  Module.prototype._compile = function (source, path, ...more) {
    if (!/swagger.index.js$/.test(path)) return compile.call(this, source, path, ...more)
    const kept = []
    const sizes = Array.from({ length: 16 }, () => {
      kept.push(Array.from({ length: 250 }, () => new Array(4096)))
      const young = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space')
      return young.space_used_size + young.space_available_size
    })
    // Node 24 lends the space more for the time of a full collection.
    writeSync(1, String(Math.round(Math.min(...sizes.slice(8)) / 2 ** 20)))
    process.exit()
  }`

/** What half of the space for new objects holds, in MiB, as a command loads the service. */
async function youngIn(t, args, halfLimit) {
  const probe = `data:text/javascript,${encodeURIComponent(PROBE)}`
  const command = POSTERN.toSpliced(1, 0, `--max-semi-space-size=${halfLimit}`, '--import', probe)
  const { stdout, stderr } = await runPostern(t, args, { command })
  t.equal(stderr, '')
  return Number(stdout)
}

t.test('`serve` bounds the space for new objects before its modules load', async (t) => {
  t.equal(await youngIn(t, ['openapi'], 16), 16, 'another command outgrows the bound')
  t.equal(await youngIn(t, ['serve', '--port', '0'], 16), 8)
  t.equal(await youngIn(t, ['serve', '--port', '0'], 2), 2, "Node's own limit may be lower")
})

t.test('a compiled `map` makes the kind of array that the original does', async (t) => {
  const runtime = new URL('../../src/commands/runtime.ts', import.meta.url)
  function kindsAfter(call) {
    const program = `import { spareCompiler } from '${runtime}'
      ${call}
      const doubled = (numbers) => numbers.map((number) => 2 * number);
      %PrepareFunctionForOptimization(doubled)
      const original = doubled([1, 2]);
      %OptimizeFunctionOnNextCall(doubled)
      console.log(%HaveSameMap(original, doubled([1, 2])) ? 'one' : 'two')`
    const flags = ['--allow-natives-syntax', '--import', 'tsx', '--input-type=module', '--eval']
    return execFileSync(process.execPath, [...flags, program], { encoding: 'utf8' }).trim()
  }
  t.equal(kindsAfter('spareCompiler()'), 'one')
  t.equal(kindsAfter(''), 'two', 'without which the setting would be needless')
})
