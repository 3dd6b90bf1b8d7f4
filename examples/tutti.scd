// Start Tutti with:  npm start "--" --osc 127.0.0.1:9000
// Then run this block. Each dancer has a tone that follows their level, and a bell for their hits.
(
var port = 9000, pitches = [48, 55, 60, 63, 67, 70, 74], voices = Dictionary.new;

s.options.zeroConf = false;
s.waitForBoot {
	SynthDef(\tuttiTone, { |freq = 220, pan = 0, level = 0, t_alive = 0|
		// It fades out when the messages stop.
		var amp = Lag.kr(level * (Sweep.kr(t_alive) < 0.5), 0.1);
		Out.ar(0, Pan2.ar(LPF.ar(Saw.ar(freq), freq * (1 + (6 * amp))), pan, 0.12 * amp));
	}).add;
	SynthDef(\tuttiBell, { |freq = 880, pan = 0, strength = 0.5|
		Out.ar(0, Pan2.ar(SinOsc.ar(freq) * Env.perc(0.002, 0.6).kr(Done.freeSelf), pan, 0.15 * strength));
	}).add;
	s.sync;

	thisProcess.openUDPPort(port);
	thisProcess.removeOSCRecvFunc(~tutti);
	~tutti = { |message|
		var path = message[0].asString.split($/), voice;
		if (path.size == 4 and: { path[1] == "dancer" }) {
			voice = voices[path[2]] ?? {
				var freq = pitches.wrapAt(voices.size).midicps, pan = [0, -0.7, 0.7, -0.35, 0.35].wrapAt(voices.size);
				var fresh = [Synth(\tuttiTone, [\freq, freq, \pan, pan]), freq, pan];
				voices[path[2]] = fresh;
				fresh
			};
			if (path[3] == "level") { voice[0].set(\level, message[1], \t_alive, 1) };
			if (path[3] == "hit") { Synth(\tuttiBell, [\freq, 4 * voice[1], \pan, voice[2], \strength, message[1]]) };
		};
	};
	thisProcess.addOSCRecvFunc(~tutti);
	CmdPeriod.doOnce { thisProcess.removeOSCRecvFunc(~tutti) };
};
)
