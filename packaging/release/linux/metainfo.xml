<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>$id</id>
  <metadata_license>CC0-1.0</metadata_license>
  <name>EPP Console</name>
  <summary>Manage domains at any EPP registry</summary>
  <description>
    <p>
      EPP Console is for a domain registrar's staff. It manages domains, hosts and contacts, answers
      transfers, reads the poll queue and shows the raw XML of every exchange.
    </p>
    <p>A practice registry is built in, so all of it can be tried without an accreditation.</p>
  </description>
  <launchable type="desktop-id">epp-console.desktop</launchable>
  <provides>
    <binary>epp-console</binary>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="$version" date="$date"/>
  </releases>
</component>
