// The baseline for latency: it forwards each datagram unchanged.
import { createSocket } from 'node:dgram';

const socket = createSocket('udp4');
socket.on('message', (bytes) => socket.send(bytes, Number(process.argv[2]), '127.0.0.1'));
socket.bind(0, '127.0.0.1', () => console.log(socket.address().port));
