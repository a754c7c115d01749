<?xml version='1.0' encoding='utf-8'?>
<net xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="-428333.55,-5539093.86" convBoundary="0.00,0.00,1218.92,1215.76" origBoundary="20.000000,50.000000,20.016788,50.010791" projParameter="+proj=utm +zone=34 +ellps=WGS84 +datum=WGS84 +units=m +no_defs" />

    <type id="highway.secondary" priority="11" numLanes="1" speed="13.89" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" oneway="0" />
    <type id="highway.tertiary" priority="10" numLanes="1" speed="13.89" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" oneway="0" />

    <edge id="-17#0" from="5" to="1" name="Polna" priority="10" type="highway.tertiary">
        <lane id="-17#0_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.09" shape="393.87,12.31 3.22,17.51">
            <param key="origId" value="17" />
        </lane>
    </edge>
    <edge id="-17#1" from="9" to="5" name="Polna" priority="10" type="highway.tertiary">
        <lane id="-17#1_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.09" shape="794.92,6.99 408.27,12.11">
            <param key="origId" value="17" />
        </lane>
    </edge>
    <edge id="-17#2" from="13" to="9" name="Polna" priority="10" type="highway.tertiary">
        <lane id="-17#2_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.07" shape="1199.96,1.64 809.32,6.79">
            <param key="origId" value="17" />
        </lane>
    </edge>
    <edge id="-18#0" from="6" to="2" name="Leśna" priority="10" type="highway.tertiary">
        <lane id="-18#0_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.05" shape="399.18,412.24 8.57,417.44">
            <param key="origId" value="18" />
        </lane>
    </edge>
    <edge id="-18#1" from="10" to="6" name="Leśna" priority="10" type="highway.tertiary">
        <lane id="-18#1_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.07" shape="800.21,406.92 413.58,412.04">
            <param key="origId" value="18" />
        </lane>
    </edge>
    <edge id="-18#2" from="14" to="10" name="Leśna" priority="10" type="highway.tertiary">
        <lane id="-18#2_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.04" shape="1201.22,401.62 814.61,406.72">
            <param key="origId" value="18" />
        </lane>
    </edge>
    <edge id="-19#0" from="7" to="3" name="Słoneczna" priority="10" type="highway.tertiary">
        <lane id="-19#0_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.02" shape="404.50,812.17 13.92,817.38">
            <param key="origId" value="19" />
        </lane>
    </edge>
    <edge id="-19#1" from="11" to="7" name="Słoneczna" priority="10" type="highway.tertiary">
        <lane id="-19#1_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.03" shape="805.49,806.85 418.90,811.97">
            <param key="origId" value="19" />
        </lane>
    </edge>
    <edge id="-19#2" from="15" to="11" name="Słoneczna" priority="10" type="highway.tertiary">
        <lane id="-19#2_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.02" shape="1206.48,801.55 819.89,806.65">
            <param key="origId" value="19" />
        </lane>
    </edge>
    <edge id="-20#0" from="8" to="4" name="Krótka" priority="10" type="highway.tertiary">
        <lane id="-20#0_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.00" shape="409.82,1212.11 19.26,1217.32">
            <param key="origId" value="20" />
        </lane>
    </edge>
    <edge id="-20#1" from="12" to="8" name="Krótka" priority="10" type="highway.tertiary">
        <lane id="-20#1_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.00" shape="810.78,1206.79 424.22,1211.91">
            <param key="origId" value="20" />
        </lane>
    </edge>
    <edge id="-20#2" from="16" to="12" name="Krótka" priority="10" type="highway.tertiary">
        <lane id="-20#2_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="400.99" shape="1215.74,1201.45 825.18,1206.60">
            <param key="origId" value="20" />
        </lane>
    </edge>
    <edge id="-21" from="2" to="1" name="Przecznica 1" priority="11" type="highway.secondary">
        <lane id="-21_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.97" shape="3.71,412.70 -1.56,19.17">
            <param key="origId" value="21" />
        </lane>
    </edge>
    <edge id="-22" from="4" to="3" name="Przecznica 1" priority="11" type="highway.secondary">
        <lane id="-22_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.98" shape="14.40,1212.58 9.14,819.04">
            <param key="origId" value="22" />
        </lane>
    </edge>
    <edge id="-23" from="6" to="5" name="Przecznica 2" priority="11" type="highway.secondary">
        <lane id="-23_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.97" shape="404.66,403.36 399.55,17.83">
            <param key="origId" value="23" />
        </lane>
    </edge>
    <edge id="-24" from="7" to="6" name="Most Dębnicki" priority="11" type="highway.secondary">
        <lane id="-24_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.97" shape="409.98,803.29 404.86,417.76">
            <param key="origId" value="24" />
        </lane>
    </edge>
    <edge id="-25" from="8" to="7" name="Przecznica 2" priority="11" type="highway.secondary">
        <lane id="-25_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.98" shape="415.30,1203.23 410.18,817.69">
            <param key="origId" value="25" />
        </lane>
    </edge>
    <edge id="-26" from="10" to="9" name="Przecznica 3" priority="11" type="highway.secondary">
        <lane id="-26_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.96" shape="805.69,398.04 800.60,12.51">
            <param key="origId" value="26" />
        </lane>
    </edge>
    <edge id="-27" from="12" to="11" name="Przecznica 3" priority="11" type="highway.secondary">
        <lane id="-27_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.97" shape="816.26,1197.91 811.17,812.37">
            <param key="origId" value="27" />
        </lane>
    </edge>
    <edge id="-28" from="14" to="13" name="Przecznica 4" priority="11" type="highway.secondary">
        <lane id="-28_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.96" shape="1206.71,392.75 1201.58,3.22">
            <param key="origId" value="28" />
        </lane>
    </edge>
    <edge id="-29" from="15" to="14" name="Most Nowy" priority="11" type="highway.secondary">
        <lane id="-29_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.96" shape="1211.97,792.68 1206.89,407.15">
            <param key="origId" value="29" />
        </lane>
    </edge>
    <edge id="-30" from="16" to="15" name="Przecznica 4" priority="11" type="highway.secondary">
        <lane id="-30_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.98" shape="1217.28,1196.63 1212.15,807.08">
            <param key="origId" value="30" />
        </lane>
    </edge>
    <edge id="17#0" from="1" to="5" name="Polna" priority="10" type="highway.tertiary">
        <lane id="17#0_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.09" shape="3.18,14.31 393.83,9.11">
            <param key="origId" value="17" />
        </lane>
    </edge>
    <edge id="17#1" from="5" to="9" name="Polna" priority="10" type="highway.tertiary">
        <lane id="17#1_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.09" shape="408.23,8.91 794.88,3.79">
            <param key="origId" value="17" />
        </lane>
    </edge>
    <edge id="17#2" from="9" to="13" name="Polna" priority="10" type="highway.tertiary">
        <lane id="17#2_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.07" shape="809.28,3.60 1199.92,-1.56">
            <param key="origId" value="17" />
        </lane>
    </edge>
    <edge id="18#0" from="2" to="6" name="Leśna" priority="10" type="highway.tertiary">
        <lane id="18#0_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.05" shape="8.53,414.24 399.14,409.04">
            <param key="origId" value="18" />
        </lane>
    </edge>
    <edge id="18#1" from="6" to="10" name="Leśna" priority="10" type="highway.tertiary">
        <lane id="18#1_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.07" shape="413.54,408.84 800.17,403.72">
            <param key="origId" value="18" />
        </lane>
    </edge>
    <edge id="18#2" from="10" to="14" name="Leśna" priority="10" type="highway.tertiary">
        <lane id="18#2_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.04" shape="814.57,403.53 1201.18,398.43">
            <param key="origId" value="18" />
        </lane>
    </edge>
    <edge id="19#0" from="3" to="7" name="Słoneczna" priority="10" type="highway.tertiary">
        <lane id="19#0_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.02" shape="13.88,814.18 404.46,808.97">
            <param key="origId" value="19" />
        </lane>
    </edge>
    <edge id="19#1" from="7" to="11" name="Słoneczna" priority="10" type="highway.tertiary">
        <lane id="19#1_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.03" shape="418.86,808.77 805.45,803.65">
            <param key="origId" value="19" />
        </lane>
    </edge>
    <edge id="19#2" from="11" to="15" name="Słoneczna" priority="10" type="highway.tertiary">
        <lane id="19#2_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.02" shape="819.85,803.46 1206.44,798.36">
            <param key="origId" value="19" />
        </lane>
    </edge>
    <edge id="20#0" from="4" to="8" name="Krótka" priority="10" type="highway.tertiary">
        <lane id="20#0_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.00" shape="19.22,1214.12 409.78,1208.91">
            <param key="origId" value="20" />
        </lane>
    </edge>
    <edge id="20#1" from="8" to="12" name="Krótka" priority="10" type="highway.tertiary">
        <lane id="20#1_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="401.00" shape="424.18,1208.71 810.74,1203.59">
            <param key="origId" value="20" />
        </lane>
    </edge>
    <edge id="20#2" from="12" to="16" name="Krótka" priority="10" type="highway.tertiary">
        <lane id="20#2_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="400.99" shape="825.14,1203.40 1215.70,1198.25">
            <param key="origId" value="20" />
        </lane>
    </edge>
    <edge id="21" from="1" to="2" name="Przecznica 1" priority="11" type="highway.secondary">
        <lane id="21_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.97" shape="1.64,19.13 6.91,412.66">
            <param key="origId" value="21" />
        </lane>
    </edge>
    <edge id="22" from="3" to="4" name="Przecznica 1" priority="11" type="highway.secondary">
        <lane id="22_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.98" shape="12.34,819.00 17.60,1212.54">
            <param key="origId" value="22" />
        </lane>
    </edge>
    <edge id="23" from="5" to="6" name="Przecznica 2" priority="11" type="highway.secondary">
        <lane id="23_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.97" shape="402.75,17.79 407.86,403.32">
            <param key="origId" value="23" />
        </lane>
    </edge>
    <edge id="24" from="6" to="7" name="Most Dębnicki" priority="11" type="highway.secondary">
        <lane id="24_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.97" shape="408.06,417.72 413.18,803.25">
            <param key="origId" value="24" />
        </lane>
    </edge>
    <edge id="25" from="7" to="8" name="Przecznica 2" priority="11" type="highway.secondary">
        <lane id="25_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.98" shape="413.38,817.65 418.50,1203.19">
            <param key="origId" value="25" />
        </lane>
    </edge>
    <edge id="26" from="9" to="10" name="Przecznica 3" priority="11" type="highway.secondary">
        <lane id="26_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.96" shape="803.80,12.47 808.89,398.00">
            <param key="origId" value="26" />
        </lane>
    </edge>
    <edge id="27" from="11" to="12" name="Przecznica 3" priority="11" type="highway.secondary">
        <lane id="27_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.97" shape="814.37,812.33 819.46,1197.87">
            <param key="origId" value="27" />
        </lane>
    </edge>
    <edge id="28" from="13" to="14" name="Przecznica 4" priority="11" type="highway.secondary">
        <lane id="28_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.96" shape="1204.78,3.18 1209.91,392.71">
            <param key="origId" value="28" />
        </lane>
    </edge>
    <edge id="29" from="14" to="15" name="Most Nowy" priority="11" type="highway.secondary">
        <lane id="29_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.96" shape="1210.09,407.11 1215.17,792.64">
            <param key="origId" value="29" />
        </lane>
    </edge>
    <edge id="30" from="15" to="16" name="Przecznica 4" priority="11" type="highway.secondary">
        <lane id="30_0" index="0" disallow="tram rail_urban rail rail_electric rail_fast ship container cable_car subway aircraft wheelchair scooter drone" speed="13.89" length="399.98" shape="1215.35,807.04 1220.48,1196.59">
            <param key="origId" value="30" />
        </lane>
    </edge>

    <junction id="1" type="priority" x="0.00" y="15.95" incLanes="-21_0 -17#0_0" intLanes="" shape="-3.16,19.19 3.24,19.11 3.16,12.71 -0.39,13.47 -1.62,14.37 -2.49,15.63 -3.01,17.23">
        <request index="0" response="00" foes="00" />
        <request index="1" response="00" foes="00" />
    </junction>
    <junction id="10" type="priority" x="807.39" y="405.22" incLanes="-18#2_0 26_0 18#1_0" intLanes="" shape="814.63,408.32 814.55,401.93 812.32,401.51 811.53,400.97 810.97,400.19 810.62,399.20 810.49,397.98 804.10,398.06 803.68,400.29 803.13,401.08 802.36,401.64 801.37,401.99 800.15,402.12 800.23,408.52">
        <request index="0" response="000010000" foes="100010000" />
        <request index="1" response="011010000" foes="011110000" />
        <request index="2" response="010001000" foes="010001000" />
        <request index="3" response="000000000" foes="010000100" />
        <request index="4" response="000000000" foes="110000011" />
        <request index="5" response="001000010" foes="001000010" />
        <request index="6" response="000000000" foes="000100010" />
        <request index="7" response="000011000" foes="000011110" />
        <request index="8" response="000010001" foes="000010001" />
    </junction>
    <junction id="11" type="priority" x="812.67" y="805.15" incLanes="-27_0 -19#2_0 19#1_0" intLanes="" shape="809.57,812.39 815.96,812.31 816.38,810.08 816.93,809.29 817.70,808.73 818.69,808.38 819.91,808.25 819.83,801.86 805.43,802.05 805.51,808.45 807.74,808.86 808.53,809.41 809.09,810.18 809.44,811.17">
        <request index="0" response="000000000" foes="100010000" />
        <request index="1" response="000000000" foes="011110000" />
        <request index="2" response="010001000" foes="010001000" />
        <request index="3" response="000000000" foes="010000100" />
        <request index="4" response="000000011" foes="110000011" />
        <request index="5" response="001000010" foes="001000010" />
        <request index="6" response="000000010" foes="000100010" />
        <request index="7" response="000011010" foes="000011110" />
        <request index="8" response="000010001" foes="000010001" />
    </junction>
    <junction id="12" type="priority" x="817.96" y="1205.09" incLanes="-20#2_0 27_0 20#1_0" intLanes="" shape="825.20,1208.19 825.12,1201.80 822.89,1201.38 822.10,1200.84 821.54,1200.06 821.19,1199.07 821.06,1197.85 814.67,1197.93 814.25,1200.16 813.70,1200.95 812.93,1201.51 811.94,1201.86 810.72,1201.99 810.80,1208.39">
        <request index="0" response="000010000" foes="100010000" />
        <request index="1" response="011010000" foes="011110000" />
        <request index="2" response="010001000" foes="010001000" />
        <request index="3" response="000000000" foes="010000100" />
        <request index="4" response="000000000" foes="110000011" />
        <request index="5" response="001000010" foes="001000010" />
        <request index="6" response="000000000" foes="000100010" />
        <request index="7" response="000011000" foes="000011110" />
        <request index="8" response="000010001" foes="000010001" />
    </junction>
    <junction id="13" type="priority" x="1203.14" y="0.00" incLanes="-28_0 17#2_0" intLanes="" shape="1199.98,3.24 1206.38,3.16 1205.62,-0.39 1204.72,-1.62 1203.46,-2.49 1201.86,-3.01 1199.90,-3.16">
        <request index="0" response="00" foes="00" />
        <request index="1" response="00" foes="00" />
    </junction>
    <junction id="14" type="priority" x="1208.40" y="399.93" incLanes="-29_0 28_0 18#2_0" intLanes="" shape="1205.29,407.17 1211.69,407.09 1211.51,392.69 1205.11,392.77 1204.69,395.00 1204.15,395.79 1203.37,396.35 1202.38,396.70 1201.16,396.83 1201.24,403.22 1203.47,403.64 1204.26,404.19 1204.82,404.96 1205.17,405.95">
        <request index="0" response="000000000" foes="100010000" />
        <request index="1" response="000000000" foes="011110000" />
        <request index="2" response="010001000" foes="010001000" />
        <request index="3" response="000000000" foes="010000100" />
        <request index="4" response="000000011" foes="110000011" />
        <request index="5" response="001000010" foes="001000010" />
        <request index="6" response="000000010" foes="000100010" />
        <request index="7" response="000011010" foes="000011110" />
        <request index="8" response="000010001" foes="000010001" />
    </junction>
    <junction id="15" type="priority" x="1213.66" y="799.86" incLanes="-30_0 29_0 19#2_0" intLanes="" shape="1210.55,807.10 1216.95,807.02 1216.77,792.62 1210.37,792.70 1209.95,794.93 1209.41,795.72 1208.63,796.28 1207.64,796.63 1206.42,796.76 1206.50,803.15 1208.73,803.57 1209.52,804.12 1210.08,804.89 1210.43,805.88">
        <request index="0" response="000000000" foes="100010000" />
        <request index="1" response="000000000" foes="011110000" />
        <request index="2" response="010001000" foes="010001000" />
        <request index="3" response="000000000" foes="010000100" />
        <request index="4" response="000000011" foes="110000011" />
        <request index="5" response="001000010" foes="001000010" />
        <request index="6" response="000000010" foes="000100010" />
        <request index="7" response="000011010" foes="000011110" />
        <request index="8" response="000010001" foes="000010001" />
    </junction>
    <junction id="16" type="priority" x="1218.92" y="1199.81" incLanes="30_0 20#2_0" intLanes="" shape="1222.08,1196.57 1215.68,1196.65 1215.76,1203.05 1219.31,1202.29 1220.54,1201.39 1221.41,1200.13 1221.93,1198.53">
        <request index="0" response="00" foes="00" />
        <request index="1" response="00" foes="00" />
    </junction>
    <junction id="2" type="priority" x="5.35" y="415.88" incLanes="-18#0_0 21_0" intLanes="" shape="8.59,419.04 8.51,412.64 2.11,412.72 2.87,416.27 3.77,417.50 5.03,418.37 6.63,418.89">
        <request index="0" response="00" foes="00" />
        <request index="1" response="00" foes="00" />
    </junction>
    <junction id="3" type="priority" x="10.70" y="815.82" incLanes="-22_0 -19#0_0" intLanes="" shape="7.54,819.06 13.94,818.98 13.86,812.58 10.31,813.34 9.08,814.24 8.21,815.50 7.69,817.10">
        <request index="0" response="00" foes="00" />
        <request index="1" response="00" foes="00" />
    </junction>
    <junction id="4" type="priority" x="16.04" y="1215.76" incLanes="-20#0_0 22_0" intLanes="" shape="19.28,1218.92 19.20,1212.52 12.80,1212.60 13.56,1216.15 14.46,1217.38 15.72,1218.25 17.32,1218.77">
        <request index="0" response="00" foes="00" />
        <request index="1" response="00" foes="00" />
    </junction>
    <junction id="5" type="priority" x="401.05" y="10.61" incLanes="-23_0 -17#1_0 17#0_0" intLanes="" shape="397.95,17.85 404.35,17.77 404.76,15.54 405.31,14.75 406.08,14.19 407.07,13.84 408.29,13.71 408.21,7.31 393.81,7.51 393.89,13.91 396.12,14.32 396.91,14.87 397.47,15.64 397.82,16.63">
        <request index="0" response="000000000" foes="100010000" />
        <request index="1" response="000000000" foes="011110000" />
        <request index="2" response="010001000" foes="010001000" />
        <request index="3" response="000000000" foes="010000100" />
        <request index="4" response="000000011" foes="110000011" />
        <request index="5" response="001000010" foes="001000010" />
        <request index="6" response="000000010" foes="000100010" />
        <request index="7" response="000011010" foes="000011110" />
        <request index="8" response="000010001" foes="000010001" />
    </junction>
    <junction id="6" type="priority" x="406.36" y="410.54" incLanes="-24_0 -18#1_0 23_0 18#0_0" intLanes="" shape="403.26,417.78 409.66,417.70 410.07,415.47 410.62,414.68 411.39,414.12 412.38,413.77 413.60,413.64 413.52,407.24 411.29,406.83 410.50,406.28 409.94,405.51 409.59,404.52 409.46,403.30 403.06,403.38 402.65,405.61 402.10,406.40 401.33,406.96 400.34,407.31 399.12,407.44 399.20,413.84 401.43,414.25 402.22,414.80 402.78,415.57 403.13,416.56">
        <request index="0" response="0000000000000000" foes="1000010000100000" />
        <request index="1" response="0000000000000000" foes="0111110001100000" />
        <request index="2" response="0000001100000000" foes="0110001111100000" />
        <request index="3" response="0100001000010000" foes="0100001000010000" />
        <request index="4" response="0000001000000000" foes="0100001000001000" />
        <request index="5" response="0000011000000111" foes="1100011000000111" />
        <request index="6" response="0011011000000110" foes="0011111000000110" />
        <request index="7" response="0010000100000100" foes="0010000100000100" />
        <request index="8" response="0000000000000000" foes="0010000010000100" />
        <request index="9" response="0000000000000000" foes="0110000001111100" />
        <request index="10" response="0000000000000011" foes="1110000001100011" />
        <request index="11" response="0001000001000010" foes="0001000001000010" />
        <request index="12" response="0000000000000010" foes="0000100001000010" />
        <request index="13" response="0000011100000110" foes="0000011111000110" />
        <request index="14" response="0000011000110110" foes="0000011000111110" />
        <request index="15" response="0000010000100001" foes="0000010000100001" />
    </junction>
    <junction id="7" type="priority" x="411.68" y="810.47" incLanes="-25_0 -19#1_0 24_0 19#0_0" intLanes="" shape="408.58,817.71 414.98,817.63 415.39,815.40 415.94,814.61 416.71,814.05 417.70,813.70 418.92,813.57 418.84,807.17 416.61,806.76 415.82,806.21 415.26,805.44 414.91,804.45 414.78,803.23 408.38,803.31 407.97,805.54 407.42,806.33 406.65,806.89 405.66,807.24 404.44,807.37 404.52,813.77 406.75,814.18 407.54,814.73 408.10,815.50 408.45,816.49">
        <request index="0" response="0000000000000000" foes="1000010000100000" />
        <request index="1" response="0000000000000000" foes="0111110001100000" />
        <request index="2" response="0000001100000000" foes="0110001111100000" />
        <request index="3" response="0100001000010000" foes="0100001000010000" />
        <request index="4" response="0000001000000000" foes="0100001000001000" />
        <request index="5" response="0000011000000111" foes="1100011000000111" />
        <request index="6" response="0011011000000110" foes="0011111000000110" />
        <request index="7" response="0010000100000100" foes="0010000100000100" />
        <request index="8" response="0000000000000000" foes="0010000010000100" />
        <request index="9" response="0000000000000000" foes="0110000001111100" />
        <request index="10" response="0000000000000011" foes="1110000001100011" />
        <request index="11" response="0001000001000010" foes="0001000001000010" />
        <request index="12" response="0000000000000010" foes="0000100001000010" />
        <request index="13" response="0000011100000110" foes="0000011111000110" />
        <request index="14" response="0000011000110110" foes="0000011000111110" />
        <request index="15" response="0000010000100001" foes="0000010000100001" />
    </junction>
    <junction id="8" type="priority" x="417.00" y="1210.41" incLanes="-20#1_0 25_0 20#0_0" intLanes="" shape="424.24,1213.51 424.16,1207.11 421.93,1206.70 421.14,1206.15 420.58,1205.38 420.23,1204.39 420.10,1203.17 413.70,1203.25 413.29,1205.48 412.74,1206.27 411.97,1206.83 410.98,1207.18 409.76,1207.31 409.84,1213.71">
        <request index="0" response="000010000" foes="100010000" />
        <request index="1" response="011010000" foes="011110000" />
        <request index="2" response="010001000" foes="010001000" />
        <request index="3" response="000000000" foes="010000100" />
        <request index="4" response="000000000" foes="110000011" />
        <request index="5" response="001000010" foes="001000010" />
        <request index="6" response="000000000" foes="000100010" />
        <request index="7" response="000011000" foes="000011110" />
        <request index="8" response="000010001" foes="000010001" />
    </junction>
    <junction id="9" type="priority" x="802.10" y="5.29" incLanes="-26_0 -17#2_0 17#1_0" intLanes="" shape="799.00,12.53 805.39,12.45 805.81,10.22 806.36,9.43 807.13,8.87 808.12,8.52 809.34,8.39 809.26,2.00 794.86,2.19 794.94,8.59 797.17,9.00 797.96,9.55 798.52,10.32 798.87,11.31">
        <request index="0" response="000000000" foes="100010000" />
        <request index="1" response="000000000" foes="011110000" />
        <request index="2" response="010001000" foes="010001000" />
        <request index="3" response="000000000" foes="010000100" />
        <request index="4" response="000000011" foes="110000011" />
        <request index="5" response="001000010" foes="001000010" />
        <request index="6" response="000000010" foes="000100010" />
        <request index="7" response="000011010" foes="000011110" />
        <request index="8" response="000010001" foes="000010001" />
    </junction>

    <connection from="-17#0" to="21" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="-17#1" to="23" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="-17#1" to="-17#0" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="-17#1" to="17#1" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-17#2" to="26" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="-17#2" to="-17#1" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="-17#2" to="17#2" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-18#0" to="-21" fromLane="0" toLane="0" dir="l" state="M" />
    <connection from="-18#1" to="24" fromLane="0" toLane="0" dir="r" state="m" />
    <connection from="-18#1" to="-18#0" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="-18#1" to="-23" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="-18#1" to="18#1" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-18#2" to="-18#1" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="-18#2" to="-26" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="-18#2" to="18#2" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-19#0" to="22" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="-19#1" to="25" fromLane="0" toLane="0" dir="r" state="m" />
    <connection from="-19#1" to="-19#0" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="-19#1" to="-24" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="-19#1" to="19#1" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-19#2" to="27" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="-19#2" to="-19#1" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="-19#2" to="19#2" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-20#0" to="-22" fromLane="0" toLane="0" dir="l" state="M" />
    <connection from="-20#1" to="-20#0" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="-20#1" to="-25" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="-20#1" to="20#1" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-20#2" to="-20#1" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="-20#2" to="-27" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="-20#2" to="20#2" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-21" to="17#0" fromLane="0" toLane="0" dir="l" state="M" />
    <connection from="-22" to="19#0" fromLane="0" toLane="0" dir="l" state="M" />
    <connection from="-23" to="-17#0" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="-23" to="17#1" fromLane="0" toLane="0" dir="l" state="M" />
    <connection from="-23" to="23" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-24" to="-18#0" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="-24" to="-23" fromLane="0" toLane="0" dir="s" state="M" />
    <connection from="-24" to="18#1" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="-24" to="24" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-25" to="-19#0" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="-25" to="-24" fromLane="0" toLane="0" dir="s" state="M" />
    <connection from="-25" to="19#1" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="-25" to="25" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-26" to="-17#1" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="-26" to="17#2" fromLane="0" toLane="0" dir="l" state="M" />
    <connection from="-26" to="26" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-27" to="-19#1" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="-27" to="19#2" fromLane="0" toLane="0" dir="l" state="M" />
    <connection from="-27" to="27" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-28" to="-17#2" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="-29" to="-18#2" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="-29" to="-28" fromLane="0" toLane="0" dir="s" state="M" />
    <connection from="-29" to="29" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="-30" to="-19#2" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="-30" to="-29" fromLane="0" toLane="0" dir="s" state="M" />
    <connection from="-30" to="30" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="17#0" to="17#1" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="17#0" to="23" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="17#0" to="-17#0" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="17#1" to="17#2" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="17#1" to="26" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="17#1" to="-17#1" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="17#2" to="28" fromLane="0" toLane="0" dir="l" state="M" />
    <connection from="18#0" to="-23" fromLane="0" toLane="0" dir="r" state="m" />
    <connection from="18#0" to="18#1" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="18#0" to="24" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="18#0" to="-18#0" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="18#1" to="-26" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="18#1" to="18#2" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="18#1" to="-18#1" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="18#2" to="-28" fromLane="0" toLane="0" dir="r" state="m" />
    <connection from="18#2" to="29" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="18#2" to="-18#2" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="19#0" to="-24" fromLane="0" toLane="0" dir="r" state="m" />
    <connection from="19#0" to="19#1" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="19#0" to="25" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="19#0" to="-19#0" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="19#1" to="19#2" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="19#1" to="27" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="19#1" to="-19#1" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="19#2" to="-29" fromLane="0" toLane="0" dir="r" state="m" />
    <connection from="19#2" to="30" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="19#2" to="-19#2" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="20#0" to="-25" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="20#0" to="20#1" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="20#0" to="-20#0" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="20#1" to="-27" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="20#1" to="20#2" fromLane="0" toLane="0" dir="s" state="m" />
    <connection from="20#1" to="-20#1" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="20#2" to="-30" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="21" to="18#0" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="22" to="20#0" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="23" to="18#1" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="23" to="24" fromLane="0" toLane="0" dir="s" state="M" />
    <connection from="23" to="-18#0" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="23" to="-23" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="24" to="19#1" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="24" to="25" fromLane="0" toLane="0" dir="s" state="M" />
    <connection from="24" to="-19#0" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="24" to="-24" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="25" to="20#1" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="25" to="-20#0" fromLane="0" toLane="0" dir="l" state="M" />
    <connection from="25" to="-25" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="26" to="18#2" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="26" to="-18#1" fromLane="0" toLane="0" dir="l" state="M" />
    <connection from="26" to="-26" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="27" to="20#2" fromLane="0" toLane="0" dir="r" state="M" />
    <connection from="27" to="-20#1" fromLane="0" toLane="0" dir="l" state="M" />
    <connection from="27" to="-27" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="28" to="29" fromLane="0" toLane="0" dir="s" state="M" />
    <connection from="28" to="-18#2" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="28" to="-28" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="29" to="30" fromLane="0" toLane="0" dir="s" state="M" />
    <connection from="29" to="-19#2" fromLane="0" toLane="0" dir="l" state="m" />
    <connection from="29" to="-29" fromLane="0" toLane="0" dir="t" state="m" />
    <connection from="30" to="-20#2" fromLane="0" toLane="0" dir="l" state="M" />

</net>