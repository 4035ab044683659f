import { setImmediate as nextTurn } from 'node:timers/promises'
import Fastify from 'fastify'
import t from 'tap'
import { chores } from '../../src/setup/chores.js'
import { until } from '../support/until.js'

t.test(
  'no chore is begun while the last requests end, and one under way is waited for',
  async (t) => {
    const app = Fastify()
    let rounds = 0
    let finish, answer
    const endless = async () => ++rounds > 0
    const slow = () => new Promise((resolve) => (finish = resolve))
    await app.register(chores, { list: [endless, slow], onFault: (error) => t.error(error) })
    app.get(
      '/',
      (_request, reply) => void (answer = () => reply.header('connection', 'close').send()),
    )
    const asked = fetch(await app.listen({ host: '127.0.0.1', port: 0 }))
    await until(() => answer && finish && rounds > 1)

    let isClosed = false
    const closing = app.close().then(() => (isClosed = true))
    await until(() => !app.server.listening)
    const before = rounds
    for (let turn = 0; turn < 10; turn++) await nextTurn()
    t.equal(rounds, before)

    answer()
    t.equal((await asked).status, 200)
    for (let turn = 0; turn < 10; turn++) await nextTurn()
    t.equal(isClosed, false)
    finish(false)
    await closing
  },
)

t.test('the opening work waits for the server to listen, and ends when it closes', async (t) => {
  const app = Fastify()
  let steps = 0
  async function* endless() {
    for (;;) yield steps++
  }
  await app.register(chores, { list: [], opening: endless(), onFault: (error) => t.error(error) })
  await app.ready()
  for (let turn = 0; turn < 10; turn++) await nextTurn()
  t.equal(steps, 0)

  await app.listen({ host: '127.0.0.1', port: 0 })
  await until(() => steps > 1)
  await app.close()
  const before = steps
  for (let turn = 0; turn < 10; turn++) await nextTurn()
  t.equal(steps, before)
})
