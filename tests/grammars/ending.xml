<?xml version="1.0"?>

<bison-xml-report version="3.8.2" bug-report="bug-bison@gnu.org" url="https://www.gnu.org/software/bison/">

  <filename>ending.y</filename>

  <grammar>
    <rules>
      <rule number="0" usefulness="useful">
        <lhs>$accept</lhs>
        <rhs>
          <symbol>s</symbol>
          <symbol>END</symbol>
        </rhs>
      </rule>
      <rule number="1" usefulness="useful">
        <lhs>s</lhs>
        <rhs>
          <symbol>'a'</symbol>
          <symbol>s</symbol>
        </rhs>
      </rule>
      <rule number="2" usefulness="useful">
        <lhs>s</lhs>
        <rhs>
          <symbol>'b'</symbol>
          <symbol>END</symbol>
        </rhs>
      </rule>
      <rule number="3" usefulness="useful">
        <lhs>s</lhs>
        <rhs>
          <symbol>'c'</symbol>
          <symbol>endless</symbol>
        </rhs>
      </rule>
      <rule number="4" usefulness="useful">
        <lhs>endless</lhs>
        <rhs>
          <symbol>'d'</symbol>
        </rhs>
      </rule>
      <rule number="5" usefulness="useful">
        <lhs>endless</lhs>
        <rhs>
          <symbol>END</symbol>
          <symbol>endless</symbol>
        </rhs>
      </rule>
    </rules>
    <terminals>
      <terminal symbol-number="0" token-number="0" name="END" type="" usefulness="useful"/>
      <terminal symbol-number="3" token-number="97" name="'a'" type="" usefulness="useful"/>
      <terminal symbol-number="4" token-number="98" name="'b'" type="" usefulness="useful"/>
      <terminal symbol-number="5" token-number="99" name="'c'" type="" usefulness="useful"/>
      <terminal symbol-number="6" token-number="100" name="'d'" type="" usefulness="useful"/>
      <terminal symbol-number="1" token-number="256" name="error" type="" usefulness="useful"/>
    </terminals>
    <nonterminals>
      <nonterminal symbol-number="7" name="$accept" type="" usefulness="useful"/>
      <nonterminal symbol-number="8" name="s" type="" usefulness="useful"/>
      <nonterminal symbol-number="9" name="endless" type="" usefulness="useful"/>
    </nonterminals>
  </grammar>

  <automaton>

    <state number="0">
      <itemset>
        <item rule-number="0" dot="0"/>
        <item rule-number="1" dot="0"/>
        <item rule-number="2" dot="0"/>
        <item rule-number="3" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'a'" state="1"/>
          <transition type="shift" symbol="'b'" state="2"/>
          <transition type="shift" symbol="'c'" state="3"/>
          <transition type="goto" symbol="s" state="4"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="1">
      <itemset>
        <item rule-number="1" dot="0"/>
        <item rule-number="1" dot="1"/>
        <item rule-number="2" dot="0"/>
        <item rule-number="3" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="'a'" state="1"/>
          <transition type="shift" symbol="'b'" state="2"/>
          <transition type="shift" symbol="'c'" state="3"/>
          <transition type="goto" symbol="s" state="5"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="2">
      <itemset>
        <item rule-number="2" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="END" state="6"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="3">
      <itemset>
        <item rule-number="3" dot="1"/>
        <item rule-number="4" dot="0"/>
        <item rule-number="5" dot="0"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="END" state="7"/>
          <transition type="shift" symbol="'d'" state="8"/>
          <transition type="goto" symbol="endless" state="9"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="4">
      <itemset>
        <item rule-number="0" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="END" state="10"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="5">
      <itemset>
        <item rule-number="1" dot="2"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="1" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="6">
      <itemset>
        <item rule-number="2" dot="2"/>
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

    <state number="7">
      <itemset>
        <item rule-number="4" dot="0"/>
        <item rule-number="5" dot="0"/>
        <item rule-number="5" dot="1"/>
      </itemset>
      <actions>
        <transitions>
          <transition type="shift" symbol="END" state="7"/>
          <transition type="shift" symbol="'d'" state="8"/>
          <transition type="goto" symbol="endless" state="11"/>
        </transitions>
        <errors/>
        <reductions/>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="8">
      <itemset>
        <item rule-number="4" dot="1"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="4" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="9">
      <itemset>
        <item rule-number="3" dot="2"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="3" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>

    <state number="10">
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

    <state number="11">
      <itemset>
        <item rule-number="5" dot="2"/>
      </itemset>
      <actions>
        <transitions/>
        <errors/>
        <reductions>
          <reduction symbol="$default" rule="5" enabled="true"/>
        </reductions>
      </actions>
      <solved-conflicts/>
    </state>
  </automaton>
</bison-xml-report>
