import { type Signal, useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';

const INTERVAL_MS = 200;

/** Returns a signal's value, updated slowly enough for a person to read the numbers. */
export function useThrottled<Value>(source: Signal<Value>): Value {
  const throttled = useSignal(source.peek());
  useEffect(() => {
    const timer = setInterval(() => {
      throttled.value = source.peek();
    }, INTERVAL_MS);
    return () => clearInterval(timer);
  }, [source]);
  return throttled.value;
}
