import t from 'tap'
import { runPostern } from '../support/process.js'

const RUNTIME = new URL('../../src/commands/runtime.ts', import.meta.url)

/** The size of the space for new objects, in MiB, after a turn that has kept 64 MB of them. */
async function youngAfter(t, start) {
  const program = `
    import { getHeapSpaceStatistics } from 'node:v8'
    import { boundYoungHeap } from '${RUNTIME}'
    ${start}
    const kept = Array.from({ length: 2000 }, () => new Array(4096))
    const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')
    console.log(Math.round(young.space_size / 2 ** 20), kept.length)`
  const command = [process.execPath, '--import', import.meta.resolve('tsx'), '--input-type=module']
  const { stdout, stderr } = await runPostern(t, ['--eval', program], { command })
  t.equal(stderr, '')
  return parseInt(stdout)
}

t.test('the space for new objects keeps its bound through one long turn', async (t) => {
  t.ok((await youngAfter(t, '')) >= 32, 'which it would outgrow')
  t.equal(await youngAfter(t, 'boundYoungHeap()'), 16)
})
