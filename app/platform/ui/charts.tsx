import type { ReactNode } from "react";
import { Bar, CartesianGrid, ComposedChart, Line, Tooltip, XAxis, YAxis } from "recharts";
import { ChartFrame, type ChartProps, Legend, useXLabel } from "./chart-frame.tsx";

const AXIS = {
  axisLine: false,
  tickLine: false,
  tick: { fill: "var(--color-muted)", fontSize: 11 },
};

export function StackedBarChart(props: ChartProps): ReactNode {
  return (
    <Chart {...props}>
      {props.series.map(({ key, tone }) => (
        <Bar
          key={key}
          dataKey={key}
          stackId="all"
          fill={`var(--color-${tone}-solid)`}
          maxBarSize={28}
          isAnimationActive={false}
        />
      ))}
    </Chart>
  );
}

export function LineChart(props: ChartProps): ReactNode {
  return (
    <Chart {...props}>
      {props.series.map(({ key, tone }) => (
        <Line
          key={key}
          dataKey={key}
          stroke={`var(--color-${tone}-solid)`}
          strokeWidth={2}
          // A lone point has no line to show it.
          dot={props.data.length === 1}
          isAnimationActive={false}
        />
      ))}
    </Chart>
  );
}

function Chart(props: ChartProps & { children: ReactNode }): ReactNode {
  const xLabel = useXLabel(props);

  return (
    <ChartFrame {...props}>
      <ComposedChart
        responsive
        data={props.data}
        width="100%"
        height="100%"
        margin={{ top: 6, right: 4, bottom: 0, left: 0 }}
        // The frame's table serves screen readers, so the drawing takes no focus.
        accessibilityLayer={false}
      >
        <CartesianGrid vertical={false} stroke="var(--color-line)" />
        <XAxis {...AXIS} dataKey={props.x} tickFormatter={(x) => xLabel(x)} minTickGap={24} />
        <YAxis
          {...AXIS}
          width={38}
          allowDecimals={false}
          niceTicks="snap125"
          tickFormatter={(count: number) => count.toLocaleString("en-US", { notation: "compact" })}
        />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: "var(--color-line-strong)" }}
          content={({ label, payload }) =>
            payload[0] && (
              <div className="space-y-1 rounded-lg border bg-surface px-3 py-2 shadow-overlay">
                <p className="font-medium text-xs">{xLabel(label, true)}</p>
                <Legend series={props.series} point={payload[0].payload} />
              </div>
            )
          }
        />
        {props.children}
      </ComposedChart>
    </ChartFrame>
  );
}
