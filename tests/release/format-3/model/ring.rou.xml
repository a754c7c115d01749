<routes>
    <flow id="left" begin="0" end="7200" period="60"><route edges="ab bc cd da"/></flow>
    <flow id="right" begin="0" end="7200" period="90"><route edges="ad dc cb ba"/></flow>
</routes>
