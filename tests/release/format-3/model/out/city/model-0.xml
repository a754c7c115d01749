<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50">
<location netOffset="-428333.55,-5539104.08" convBoundary="0.00,0.00,435.90,450.46" origBoundary="20.000000,50.000000,20.006000,50.004000" projParameter="+proj=utm +zone=34 +ellps=WGS84 +datum=WGS84 +units=m +no_defs" />
<edge id=":a_0" function="internal">
        <lane id=":a_0_0" index="0" speed="6.08" length="7.74" shape="-1.56,8.95 -1.29,6.85 -0.41,5.34 1.08,4.42 3.18,4.09" />
    </edge>
<edge id=":a_1" function="internal">
        <lane id=":a_1_0" index="0" speed="3.90" length="2.58" shape="3.22,7.29 2.52,7.40 2.03,7.70 1.73,8.21 1.64,8.91" />
    </edge>
<edge id=":b_0" function="internal">
        <lane id=":b_0_0" index="0" speed="3.90" length="2.58" shape="428.43,3.22 428.32,2.52 428.02,2.03 427.51,1.73 426.81,1.64" />
    </edge>
<edge id=":b_1" function="internal">
        <lane id=":b_1_0" index="0" speed="6.08" length="7.74" shape="426.77,-1.56 428.87,-1.29 430.38,-0.41 431.30,1.08 431.63,3.18" />
    </edge>
<edge id=":c_0" function="internal">
        <lane id=":c_0_0" index="0" speed="6.08" length="7.74" shape="437.46,441.51 437.19,443.61 436.31,445.12 434.82,446.04 432.72,446.37" />
    </edge>
<edge id=":c_1" function="internal">
        <lane id=":c_1_0" index="0" speed="3.90" length="2.58" shape="432.68,443.17 433.38,443.06 433.87,442.76 434.17,442.25 434.26,441.55" />
    </edge>
<edge id=":d_0" function="internal">
        <lane id=":d_0_0" index="0" speed="6.08" length="7.74" shape="9.17,452.02 7.07,451.75 5.56,450.87 4.64,449.38 4.31,447.28" />
    </edge>
<edge id=":d_1" function="internal">
        <lane id=":d_1_0" index="0" speed="3.90" length="2.58" shape="7.51,447.24 7.62,447.94 7.92,448.43 8.43,448.73 9.13,448.82" />
    </edge>
<edge id="ab" from="a" to="b" priority="-1">
        <lane id="ab_0" index="0" speed="13.90" length="423.63" shape="3.18,4.09 426.77,-1.56" />
    </edge>
<edge id="ad" from="a" to="d" priority="-1">
        <lane id="ad_0" index="0" speed="13.90" length="438.37" shape="1.64,8.91 7.51,447.24" />
    </edge>
<edge id="ba" from="b" to="a" priority="-1">
        <lane id="ba_0" index="0" speed="13.90" length="423.63" shape="426.81,1.64 3.22,7.29" />
    </edge>
<edge id="bc" from="b" to="c" priority="-1">
        <lane id="bc_0" index="0" speed="13.90" length="438.37" shape="431.63,3.18 437.46,441.51" />
    </edge>
<edge id="cb" from="c" to="b" priority="-1">
        <lane id="cb_0" index="0" speed="13.90" length="438.37" shape="434.26,441.55 428.43,3.22" />
    </edge>
<edge id="cd" from="c" to="d" priority="-1">
        <lane id="cd_0" index="0" speed="13.90" length="423.59" shape="432.72,446.37 9.17,452.02" />
    </edge>
<edge id="da" from="d" to="a" priority="-1">
        <lane id="da_0" index="0" speed="13.90" length="438.37" shape="4.31,447.28 -1.56,8.95" />
    </edge>
<edge id="dc" from="d" to="c" priority="-1">
        <lane id="dc_0" index="0" speed="13.90" length="423.59" shape="9.13,448.82 432.68,443.17" />
    </edge>
<junction id="a" type="priority" x="0.00" y="5.73" incLanes="da_0 ba_0" intLanes=":a_0_0 :a_1_0" shape="-3.16,8.97 3.24,8.89 3.16,2.49 -0.39,3.25 -1.62,4.15 -2.49,5.41 -3.01,7.01">
        <request index="0" response="00" foes="00" cont="0" />
        <request index="1" response="00" foes="00" cont="0" />
    </junction>
<junction id="b" type="priority" x="429.99" y="0.00" incLanes="cb_0 ab_0" intLanes=":b_0_0 :b_1_0" shape="426.83,3.24 433.23,3.16 432.47,-0.39 431.57,-1.62 430.31,-2.49 428.71,-3.01 426.75,-3.16">
        <request index="0" response="00" foes="00" cont="0" />
        <request index="1" response="00" foes="00" cont="0" />
    </junction>
<junction id="c" type="priority" x="435.90" y="444.73" incLanes="bc_0 dc_0" intLanes=":c_0_0 :c_1_0" shape="439.06,441.49 432.66,441.57 432.74,447.97 436.29,447.21 437.52,446.31 438.39,445.05 438.91,443.45">
        <request index="0" response="00" foes="00" cont="0" />
        <request index="1" response="00" foes="00" cont="0" />
    </junction>
<junction id="d" type="priority" x="5.95" y="450.46" incLanes="cd_0 ad_0" intLanes=":d_0_0 :d_1_0" shape="9.19,453.62 9.11,447.22 2.71,447.30 3.47,450.85 4.37,452.08 5.63,452.95 7.23,453.47">
        <request index="0" response="00" foes="00" cont="0" />
        <request index="1" response="00" foes="00" cont="0" />
    </junction>
<connection from="ab" to="bc" fromLane="0" toLane="0" via=":b_1_0" dir="l" state="M" />
<connection from="ad" to="dc" fromLane="0" toLane="0" via=":d_1_0" dir="r" state="M" />
<connection from="ba" to="ad" fromLane="0" toLane="0" via=":a_1_0" dir="r" state="M" />
<connection from="bc" to="cd" fromLane="0" toLane="0" via=":c_0_0" dir="l" state="M" />
<connection from="cb" to="ba" fromLane="0" toLane="0" via=":b_0_0" dir="r" state="M" />
<connection from="cd" to="da" fromLane="0" toLane="0" via=":d_0_0" dir="l" state="M" />
<connection from="da" to="ab" fromLane="0" toLane="0" via=":a_0_0" dir="l" state="M" />
<connection from="dc" to="cb" fromLane="0" toLane="0" via=":c_1_0" dir="r" state="M" />
<connection from=":a_0" to="ab" fromLane="0" toLane="0" dir="l" state="M" />
<connection from=":a_1" to="ad" fromLane="0" toLane="0" dir="r" state="M" />
<connection from=":b_0" to="ba" fromLane="0" toLane="0" dir="r" state="M" />
<connection from=":b_1" to="bc" fromLane="0" toLane="0" dir="l" state="M" />
<connection from=":c_0" to="cd" fromLane="0" toLane="0" dir="l" state="M" />
<connection from=":c_1" to="cb" fromLane="0" toLane="0" dir="r" state="M" />
<connection from=":d_0" to="da" fromLane="0" toLane="0" dir="l" state="M" />
<connection from=":d_1" to="dc" fromLane="0" toLane="0" dir="r" state="M" />
</net>
