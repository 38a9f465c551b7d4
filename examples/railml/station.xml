<?xml version="1.0" encoding="UTF-8"?>
<railML xmlns="https://www.railml.org/schemas/3.1" version="3.1">
  <interlocking>
    <assetsForIL id="assets">
      <routes>
        <route id="rt1">
          <facingSwitchInPosition id="rt1_sw1" inPosition="left">
            <refersToSwitch ref="sw1"/>
          </facingSwitchInPosition>
          <hasTvdSection ref="tvd1"/>
          <hasTvdSection ref="tvd2"/>
          <routeEntry id="rt1_entry"><refersTo ref="sigA"/></routeEntry>
          <routeExit id="rt1_exit"><refersTo ref="sigC"/></routeExit>
        </route>
        <route id="rt2">
          <facingSwitchInPosition id="rt2_sw1" inPosition="right">
            <refersToSwitch ref="sw1"/>
          </facingSwitchInPosition>
          <hasTvdSection ref="tvd1"/>
          <hasTvdSection ref="tvd3"/>
          <routeEntry id="rt2_entry"><refersTo ref="sigA"/></routeEntry>
          <routeExit id="rt2_exit"><refersTo ref="sigD"/></routeExit>
        </route>
        <route id="rt3">
          <hasTvdSection ref="tvd4"/>
          <routeEntry id="rt3_entry"><refersTo ref="sigC"/></routeEntry>
          <routeExit id="rt3_exit"><refersTo ref="sigE"/></routeExit>
        </route>
      </routes>
      <conflictingRoutes>
        <conflictingRoute id="cf1">
          <refersToRoute ref="rt1"/>
          <conflictsWithRoute ref="rt2"/>
        </conflictingRoute>
        <conflictingRoute id="cf2">
          <refersToRoute ref="rt2"/>
          <conflictsWithRoute ref="rt1"/>
        </conflictingRoute>
      </conflictingRoutes>
    </assetsForIL>
  </interlocking>
</railML>
