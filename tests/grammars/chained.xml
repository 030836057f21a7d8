<?xml version="1.0"?>

<bison-xml-report version="3.8.2" bug-report="bug-bison@gnu.org" url="https://www.gnu.org/software/bison/">

  <filename>chained.y</filename>

  <grammar>
    <rules>
      <rule number="0" usefulness="useful">
        <lhs>$accept</lhs>
        <rhs>
          <symbol>lines</symbol>
          <symbol>$end</symbol>
        </rhs>
      </rule>
      <rule number="1" usefulness="useful">
        <lhs>lines</lhs>
        <rhs>
          <empty/>
        </rhs>
      </rule>
      <rule number="2" usefulness="useful">
        <lhs>lines</lhs>
        <rhs>
          <symbol>lines</symbol>
          <symbol>comparison</symbol>
          <symbol>'\n'</symbol>
        </rhs>
      </rule>
      <rule number="3" usefulness="useful">
        <lhs>comparison</lhs>
        <rhs>
          <symbol>sum</symbol>
        </rhs>
      </rule>
      <rule number="4" usefulness="useful">
        <lhs>comparison</lhs>
        <rhs>
          <symbol>sum</symbol>
          <symbol>'&lt;'</symbol>
          <symbol>sum</symbol>
        </rhs>
      </rule>
      <rule number="5" usefulness="useful">
        <lhs>chain</lhs>
        <rhs>
          <symbol>sum</symbol>
        </rhs>
      </rule>
      <rule number="6" usefulness="useful">
        <lhs>chain</lhs>
        <rhs>
          <symbol>chain</symbol>
          <symbol>'&lt;'</symbol>
          <symbol>sum</symbol>
        </rhs>
      </rule>
      <rule number="7" usefulness="useful">
        <lhs>sum</lhs>
        <rhs>
          <symbol>factor</symbol>
        </rhs>
      </rule>
      <rule number="8" usefulness="useful">
        <lhs>sum</lhs>
        <rhs>
          <symbol>sum</symbol>
          <symbol>&quot;+&quot;</symbol>
          <symbol>factor</symbol>
        </rhs>
      </rule>
      <rule number="9" usefulness="useful">
        <lhs>factor</lhs>
        <rhs>
          <symbol>&quot;number&quot;</symbol>
        </rhs>
      </rule>
      <rule number="10" usefulness="useful">
        <lhs>factor</lhs>
        <rhs>
          <symbol>'-'</symbol>
          <symbol>factor</symbol>
        </rhs>
      </rule>
      <rule number="11" usefulness="useful">
        <lhs>factor</lhs>
        <rhs>
          <symbol>'('</symbol>
          <symbol>chain</symbol>
          <symbol>')'</symbol>
        </rhs>
      </rule>
    </rules>
    <terminals>
      <terminal symbol-number="0" token-number="0" name="$end" type="" usefulness="useful"/>
      <terminal symbol-number="5" token-number="10" name="'\n'" type="" usefulness="useful"/>
      <terminal symbol-number="8" token-number="40" name="'('" type="" usefulness="useful"/>
      <terminal symbol-number="9" token-number="41" name="')'" type="" usefulness="useful"/>
      <terminal symbol-number="7" token-number="45" name="'-'" type="" usefulness="useful"/>
      <terminal symbol-number="6" token-number="60" name="'&lt;'" type="" usefulness="useful"/>
      <terminal symbol-number="1" token-number="256" name="error" type="" usefulness="useful"/>
      <terminal symbol-number="3" token-number="258" name="&quot;number&quot;" type="" usefulness="useful"/>
      <terminal symbol-number="4" token-number="259" name="&quot;+&quot;" type="" usefulness="useful"/>
    </terminals>
    <nonterminals>
      <nonterminal symbol-number="10" name="$accept" type="" usefulness="useful"/>
      <nonterminal symbol-number="11" name="lines" type="" usefulness="useful"/>
      <nonterminal symbol-number="12" name="comparison" type="" usefulness="useful"/>
      <nonterminal symbol-number="13" name="chain" type="" usefulness="useful"/>
      <nonterminal symbol-number="14" name="sum" type="" usefulness="useful"/>
      <nonterminal symbol-number="15" name="factor" type="" usefulness="useful"/>
    </nonterminals>
  </grammar>

  <automaton>

    <state number="0">
      <itemset>
        <item rule-number="0" dot="0"/>
        <item rule-number="1" dot="0"/>
        <item rule-number="2" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="goto" symbol="lines" state="1"/>
        </transitions>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="1" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="1">
      <itemset>
        <item rule-number="0" dot="1"/>
        <item rule-number="2" dot="1"/>
        <item rule-number="3" dot="0"/>
        <item rule-number="4" dot="0"/>
        <item rule-number="7" dot="0"/>
        <item rule-number="8" dot="0"/>
        <item rule-number="9" dot="0"/>
        <item rule-number="10" dot="0"/>
        <item rule-number="11" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="$end" state="2"/>
          <transition type="shift" symbol="&quot;number&quot;" state="3"/>
          <transition type="shift" symbol="'-'" state="4"/>
          <transition type="shift" symbol="'('" state="5"/>
          <transition type="goto" symbol="comparison" state="6"/>
          <transition type="goto" symbol="sum" state="7"/>
          <transition type="goto" symbol="factor" state="8"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="2">
      <itemset>
        <item rule-number="0" dot="2"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="accept" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="3">
      <itemset>
        <item rule-number="9" dot="1"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="9" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="4">
      <itemset>
        <item rule-number="9" dot="0"/>
        <item rule-number="10" dot="0"/>
        <item rule-number="10" dot="1"/>
        <item rule-number="11" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;number&quot;" state="3"/>
          <transition type="shift" symbol="'-'" state="4"/>
          <transition type="shift" symbol="'('" state="5"/>
          <transition type="goto" symbol="factor" state="9"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="5">
      <itemset>
        <item rule-number="5" dot="0"/>
        <item rule-number="6" dot="0"/>
        <item rule-number="7" dot="0"/>
        <item rule-number="8" dot="0"/>
        <item rule-number="9" dot="0"/>
        <item rule-number="10" dot="0"/>
        <item rule-number="11" dot="0"/>
        <item rule-number="11" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;number&quot;" state="3"/>
          <transition type="shift" symbol="'-'" state="4"/>
          <transition type="shift" symbol="'('" state="5"/>
          <transition type="goto" symbol="chain" state="10"/>
          <transition type="goto" symbol="sum" state="11"/>
          <transition type="goto" symbol="factor" state="8"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="6">
      <itemset>
        <item rule-number="2" dot="2"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'\n'" state="12"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="7">
      <itemset>
        <item rule-number="3" dot="1">
          <lookaheads>
            <symbol>'\n'</symbol>
          </lookaheads>
        </item>
        <item rule-number="4" dot="1"/>
        <item rule-number="8" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;+&quot;" state="13"/>
          <transition type="shift" symbol="'&lt;'" state="14"/>
        </transitions>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="3" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="8">
      <itemset>
        <item rule-number="7" dot="1"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="7" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="9">
      <itemset>
        <item rule-number="10" dot="2"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="10" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="10">
      <itemset>
        <item rule-number="6" dot="1"/>
        <item rule-number="11" dot="2"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'&lt;'" state="15"/>
          <transition type="shift" symbol="')'" state="16"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="11">
      <itemset>
        <item rule-number="5" dot="1">
          <lookaheads>
            <symbol>'&lt;'</symbol>
            <symbol>')'</symbol>
          </lookaheads>
        </item>
        <item rule-number="8" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;+&quot;" state="13"/>
        </transitions>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="5" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="12">
      <itemset>
        <item rule-number="2" dot="3"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="2" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="13">
      <itemset>
        <item rule-number="8" dot="2"/>
        <item rule-number="9" dot="0"/>
        <item rule-number="10" dot="0"/>
        <item rule-number="11" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;number&quot;" state="3"/>
          <transition type="shift" symbol="'-'" state="4"/>
          <transition type="shift" symbol="'('" state="5"/>
          <transition type="goto" symbol="factor" state="17"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="14">
      <itemset>
        <item rule-number="4" dot="2"/>
        <item rule-number="7" dot="0"/>
        <item rule-number="8" dot="0"/>
        <item rule-number="9" dot="0"/>
        <item rule-number="10" dot="0"/>
        <item rule-number="11" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;number&quot;" state="3"/>
          <transition type="shift" symbol="'-'" state="4"/>
          <transition type="shift" symbol="'('" state="5"/>
          <transition type="goto" symbol="sum" state="18"/>
          <transition type="goto" symbol="factor" state="8"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="15">
      <itemset>
        <item rule-number="6" dot="2"/>
        <item rule-number="7" dot="0"/>
        <item rule-number="8" dot="0"/>
        <item rule-number="9" dot="0"/>
        <item rule-number="10" dot="0"/>
        <item rule-number="11" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;number&quot;" state="3"/>
          <transition type="shift" symbol="'-'" state="4"/>
          <transition type="shift" symbol="'('" state="5"/>
          <transition type="goto" symbol="sum" state="19"/>
          <transition type="goto" symbol="factor" state="8"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="16">
      <itemset>
        <item rule-number="11" dot="3"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="11" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="17">
      <itemset>
        <item rule-number="8" dot="3"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="8" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="18">
      <itemset>
        <item rule-number="4" dot="3">
          <lookaheads>
            <symbol>'\n'</symbol>
          </lookaheads>
        </item>
        <item rule-number="8" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;+&quot;" state="13"/>
        </transitions>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="4" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="19">
      <itemset>
        <item rule-number="6" dot="3">
          <lookaheads>
            <symbol>'&lt;'</symbol>
            <symbol>')'</symbol>
          </lookaheads>
        </item>
        <item rule-number="8" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="&quot;+&quot;" state="13"/>
        </transitions>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="6" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>
  </automaton>
</bison-xml-report>
