<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2027-01-02T16:23:17.693610+00:00 by Eclipse SUMO netconvert 1.28.0
<netconvertConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/netconvertConfiguration.xsd">

    <input>
        <sumo-net-file value="own.net.xml"/>
    </input>

    <output>
        <output-file value="out.net.xml"/>
        <output.street-names value="true"/>
    </output>

    <processing>
        <geometry.min-radius.fix.railways value="false"/>
        <geometry.avoid-overlap value="false"/>
        <geometry.max-grade.fix value="false"/>
        <offset.disable-normalization value="true"/>
    </processing>

    <junctions>
        <no-internal-links value="true"/>
        <no-turnarounds value="true"/>
    </junctions>

    <report>
        <xml-validation value="never"/>
        <language value="C"/>
    </report>

</netconvertConfiguration>
-->

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" avoidOverlap="0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="-428333.55,-5539104.08" convBoundary="0.00,0.00,435.90,450.46" origBoundary="20.000000,50.000000,20.006000,50.004000" projParameter="+proj=utm +zone=34 +ellps=WGS84 +datum=WGS84 +units=m +no_defs"/>

    <edge id="ab" from="a" to="b" priority="-1">
        <lane id="ab_0" index="0" speed="13.90" length="430.03" shape="3.18,4.09 426.77,-1.56"/>
    </edge>
    <edge id="ad" from="a" to="d" priority="-1">
        <lane id="ad_0" index="0" speed="13.90" length="444.77" shape="1.64,8.91 7.51,447.24"/>
    </edge>
    <edge id="ba" from="b" to="a" priority="-1">
        <lane id="ba_0" index="0" speed="13.90" length="430.03" shape="426.81,1.64 3.22,7.29"/>
    </edge>
    <edge id="bc" from="b" to="c" priority="-1">
        <lane id="bc_0" index="0" speed="13.90" length="444.77" shape="431.63,3.18 437.46,441.51"/>
    </edge>
    <edge id="cb" from="c" to="b" priority="-1">
        <lane id="cb_0" index="0" speed="13.90" length="444.77" shape="434.26,441.55 428.43,3.22"/>
    </edge>
    <edge id="cd" from="c" to="d" priority="-1">
        <lane id="cd_0" index="0" speed="13.90" length="429.99" shape="432.72,446.37 9.17,452.02"/>
    </edge>
    <edge id="da" from="d" to="a" priority="-1">
        <lane id="da_0" index="0" speed="13.90" length="444.77" shape="4.31,447.28 -1.56,8.95"/>
    </edge>
    <edge id="dc" from="d" to="c" priority="-1">
        <lane id="dc_0" index="0" speed="13.90" length="429.99" shape="9.13,448.82 432.68,443.17"/>
    </edge>

    <junction id="a" type="priority" x="0.00" y="5.73" incLanes="da_0 ba_0" intLanes="" shape="-3.16,8.97 3.24,8.89 3.16,2.49 -0.39,3.25 -1.62,4.15 -2.49,5.41 -3.01,7.01">
        <request index="0" response="00" foes="00"/>
        <request index="1" response="00" foes="00"/>
    </junction>
    <junction id="b" type="priority" x="429.99" y="0.00" incLanes="cb_0 ab_0" intLanes="" shape="426.83,3.24 433.23,3.16 432.47,-0.39 431.57,-1.62 430.31,-2.49 428.71,-3.01 426.75,-3.16">
        <request index="0" response="00" foes="00"/>
        <request index="1" response="00" foes="00"/>
    </junction>
    <junction id="c" type="priority" x="435.90" y="444.73" incLanes="bc_0 dc_0" intLanes="" shape="439.06,441.49 432.66,441.57 432.74,447.97 436.29,447.21 437.52,446.31 438.39,445.05 438.91,443.45">
        <request index="0" response="00" foes="00"/>
        <request index="1" response="00" foes="00"/>
    </junction>
    <junction id="d" type="priority" x="5.95" y="450.46" incLanes="cd_0 ad_0" intLanes="" shape="9.19,453.62 9.11,447.22 2.71,447.30 3.47,450.85 4.37,452.08 5.63,452.95 7.23,453.47">
        <request index="0" response="00" foes="00"/>
        <request index="1" response="00" foes="00"/>
    </junction>

    <connection from="ab" to="bc" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from="ad" to="dc" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from="ba" to="ad" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from="bc" to="cd" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from="cb" to="ba" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from="cd" to="da" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from="da" to="ab" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from="dc" to="cb" fromLane="0" toLane="0" dir="r" state="M"/>

</net>
