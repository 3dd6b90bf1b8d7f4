export function sensembleRecord(id, tick, counts = new Array(10).fill(2048)) {
  const hex = counts.map((count) => count.toString(16).padStart(3, '0')).join('');
  return [0xac, tick & 255, 16, id, ...Buffer.from(hex, 'hex')];
}

/**
 * A fake USB basestation. It records every violation of the protocol in `state.breaches`. Node 1 logs 50 samples to
 * flash.
 */
export function fakeBasestation() {
  const state = { plugged: true, driver: 'cp210x', step: 'closed', requests: [], breaches: [], flash: 0 };
  let [asked, tick, writes] = [false, 0, 0];
  const transition = async (from, to) => {
    if (!state.plugged) {
      Object.assign(state, { step: 'closed', driver: 'cp210x' });
      throw new Error('device disconnected');
    }
    if (state.step !== from) state.breaches.push(`${to} while ${state.step}`);
    state.step = to;
  };
  const device = {
    vendorId: 0x10c4,
    productId: 0xea61,
    configuration: {},
    open: () => transition('closed', 'open'),
    // Linux binds its serial driver to these ids each time the device is plugged in.
    async detachKernelDriver() {
      if (!state.driver) throw new Error('no driver attached');
      state.driver = undefined;
    },
    async claimInterface(index) {
      if (state.driver) throw new Error('interface is busy');
      await transition('open', index === 0 ? 'claimed' : 'wrong');
    },
    controlTransferOut({ requestType, recipient, request, value, index }, data) {
      if (`${[requestType, recipient, request, index, data.length]}` !== 'vendor,device,2,0,0')
        state.breaches.push('setup');
      if (value === 4 && state.plugged && state.requests.at(-1)[0] !== 0xff) state.breaches.push('not left idle');
      return value === 2 ? transition('claimed', 'running') : transition('running', value === 4 ? 'stopped' : 'wrong');
    },
    releaseInterface: () => transition('stopped', 'open'),
    close: () => transition('open', 'closed'),
    async transferOut(endpoint, bytes) {
      await transition('running', 'running');
      if (endpoint !== 2 || bytes.length !== 6) state.breaches.push('request');
      state.requests.push([...bytes]);
      asked = true;
    },
    async transferIn(endpoint) {
      await transition('running', 'running');
      if (endpoint !== 2 || !asked) state.breaches.push('read without a request');
      asked = false;
      const [mode] = state.requests.at(-1);
      if (mode === 0xbe && ++writes < 5) throw new Error('transfer timed out');
      if (mode === 0xbe) state.flash = 50;
      const id = { 175: 1, 190: 0xff }[mode] ?? (state.flash-- > 0 ? 1 : 0xf5);
      return { data: new DataView(Uint8Array.of(0x1f, ...sensembleRecord(id, tick++)).buffer) };
    },
  };
  return { state, bus: async () => (state.plugged ? [{ vendorId: 1, productId: 2 }, device] : []) };
}
