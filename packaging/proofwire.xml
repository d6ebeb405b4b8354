<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-proofwire-strategy">
    <comment>Proofwire strategy</comment>
    <sub-class-of type="application/json"/>
    <icon name="proofwire"/>
    <glob pattern="*.pws"/>
  </mime-type>
  <mime-type type="application/x-proofwire-recording">
    <comment>Proofwire recording</comment>
    <sub-class-of type="application/json"/>
    <icon name="proofwire"/>
    <glob pattern="*.pwr"/>
  </mime-type>
  <mime-type type="application/x-psgraph">
    <comment>Tinker strategy</comment>
    <sub-class-of type="application/json"/>
    <glob pattern="*.psgraph"/>
  </mime-type>
</mime-info>
